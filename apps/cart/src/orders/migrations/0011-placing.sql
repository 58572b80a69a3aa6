-- Checkout numbers its own orders, so the trigger `number_order` is left with those of old backups.

-- An order of ten lines is past the size at which PostgreSQL would compress it, which slows
-- its insert.
alter table orders set (toast_tuple_target = 4080);

-- Once for all the orders of a statement. One that comes from a backup is no news.
create function notice_placing() returns trigger
language plpgsql set search_path from current as $$
begin
  perform record_notices(placed, 'order.placed') from placed
  where created_at = now() and exists (select from webhooks where shop_id = placed.shop_id offset 0);
  perform record_notices(placed, 'order.' || lower(status)) from placed
  where created_at = now() and status <> 'OPEN';
  return null;
end
$$;

drop trigger notice_placing on orders;
create trigger notice_placing after insert on orders referencing new table as placed
  for each statement execute function notice_placing();

create or replace function notice_order() returns trigger
language plpgsql set search_path from current as $$
begin
  if new.status <> 'OPEN' then
    perform record_notices(new, 'order.' || lower(new.status));
  end if;
  return null;
end
$$;
