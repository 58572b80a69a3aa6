-- NAMED: someone asked for it. ANCESTOR: it was made because a name such as `Toys > Wood` needs it.
-- STAND_IN: it took the place of a deleted parent, and goes with the last category below it.
alter table categories add column origin text not null default 'NAMED'
  check (origin in ('NAMED', 'ANCESTOR', 'STAND_IN'));

-- The rule is that of `ancestorNamesOf` in names.ts.
insert into categories (shop_id, id, name, origin)
select shop_id, left(replace(gen_random_uuid()::text, '-', ''), 24), name, 'ANCESTOR'
from (
  select distinct shop_id, left(name, size) as name
  from categories, generate_series(1, length(name)) size
  where substr(name, size + 1, 3) = ' > ' and left(name, size) !~ ' >?$'
) ancestors
on conflict (shop_id, name) do nothing;
