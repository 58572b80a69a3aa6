-- Amounts are in minor units. `position` sorts and pages the lists.

create table checkout_settings (
  shop_id text collate "C" primary key,
  country text,
  region text,
  prices_include_tax boolean not null,
  pickup boolean not null
);

create table shipping_rates (
  shop_id text collate "C",
  id text collate "C",
  position bigint generated always as identity,
  name text not null,
  price bigint not null,
  countries text[] not null default '{}',
  min_sub_total bigint,
  max_sub_total bigint,
  primary key (shop_id, id)
);

create table tax_rates (
  shop_id text collate "C",
  id text collate "C",
  position bigint generated always as identity,
  name text not null,
  country text not null,
  region text,
  tax_class text not null default 'standard',
  percent double precision not null,
  on_shipping boolean not null default false,
  primary key (shop_id, id)
);

create table discounts (
  shop_id text collate "C",
  id text collate "C",
  position bigint generated always as identity,
  code text not null,
  -- See toCodeKey in discounts/discount.ts.
  code_key text collate "C" not null,
  percent double precision,
  amount bigint,
  free_shipping boolean not null default false,
  min_sub_total bigint,
  start_time timestamptz,
  end_time timestamptz,
  max_uses integer,
  once_per_customer boolean not null default false,
  uses integer not null default 0,
  primary key (shop_id, id),
  unique (shop_id, position),
  constraint discounts_by_code unique (shop_id, code_key)
);

-- How many unknown codes a client has tried in its current minute.
create table code_guesses (
  shop_id text collate "C",
  client text collate "C",
  misses integer not null,
  reset_at timestamptz not null default now() + interval '1 minute',
  primary key (shop_id, client)
);

alter table checkout_settings alter column shop_id set statistics 0;
alter table shipping_rates alter column shop_id set statistics 0;
alter table tax_rates alter column shop_id set statistics 0;
alter table discounts alter column shop_id set statistics 0;
alter table code_guesses alter column shop_id set statistics 0;

-- An item now also has a `taxClass`, unless that is the standard one.
alter table carts
  -- See CartDetails in carts/cart.ts.
  add column details jsonb,
  drop constraint carts_last_change_check,
  add check (last_change in ('PRODUCT_ADDED', 'QUANTITY_SET', 'DETAILS_SET', 'CHECKED_OUT'))
    not valid;

-- A line now also has its shares, `discount` and `tax`. Older orders have no totals.
alter table orders
  add column email text,
  add column note text,
  add column shipping_address jsonb,
  add column shipping_rate jsonb,
  add column discount_code text,
  -- Not a foreign key: an order outlives its discount.
  add column discount_id text collate "C",
  add column totals jsonb;

create index discount_uses_by_customer on orders (shop_id, discount_id, customer_id)
  where discount_id is not null and status not in ('CANCELLED', 'CLOSED');
create index discount_uses_by_email on orders (shop_id, discount_id, lower(email))
  where discount_id is not null and status not in ('CANCELLED', 'CLOSED');

-- What keeps a customer from using a discount now, whatever is in their cart.
create function discount_problem(discount discounts, for_customer text, for_email text) returns text
language plpgsql stable set search_path from current as $$
begin
  return case
    when discount.id is null then 'UNKNOWN'
    when now() < discount.start_time then 'NOT_STARTED'
    when now() >= discount.end_time then 'ENDED'
    when discount.uses >= discount.max_uses then 'USED_UP'
    when not discount.once_per_customer then null
    when for_customer is null and for_email is null then 'CUSTOMER_UNKNOWN'
    when exists (
      select from orders
      where shop_id = discount.shop_id and discount_id = discount.id and customer_id = for_customer
        and status not in ('CANCELLED', 'CLOSED')
      union all
      select from orders
      where shop_id = discount.shop_id and discount_id = discount.id
        and lower(email) = lower(for_email) and status not in ('CANCELLED', 'CLOSED')
    ) then 'ALREADY_USED'
  end;
end
$$;

-- Counts a use and gives the id, or fails the statement that places the order. The limits are
-- checked after the lock, so they see every order that used the discount before this one.
create function use_discount(for_shop text, for_discount text, for_customer text, for_email text)
returns text language plpgsql set search_path from current as $$
declare
  discount discounts;
  problem text;
begin
  select * into discount from discounts where shop_id = for_shop and id = for_discount
  for no key update;
  problem := discount_problem(discount, for_customer, for_email);
  if problem is not null then
    raise check_violation using message = problem, constraint = 'use_discount';
  end if;
  update discounts set uses = uses + 1 where shop_id = for_shop and id = for_discount;
  return for_discount;
end
$$;
