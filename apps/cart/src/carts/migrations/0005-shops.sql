-- No statistics are kept of `shop_id`, so the planner takes every shop for a two-hundredth of a
-- table. It would take a new shop for one row, and then read all of that shop for each look-up.
alter table carts
  add column shop_id text collate "C" not null default 'default',
  alter column shop_id set statistics 0,
  drop constraint carts_pkey,
  add primary key (shop_id, id);
alter table orders
  add column shop_id text collate "C" not null default 'default',
  alter column shop_id set statistics 0,
  drop constraint orders_pkey,
  add primary key (shop_id, id),
  drop constraint orders_position_key,
  add unique (shop_id, position),
  drop constraint orders_cart_id_key,
  add unique (shop_id, cart_id);
alter table stock_releases
  add column shop_id text collate "C" not null default 'default',
  alter column shop_id set statistics 0,
  drop constraint stock_releases_pkey,
  add primary key (shop_id, order_id);
alter table events
  add column shop_id text collate "C" not null default 'default',
  alter column shop_id set statistics 0,
  drop constraint events_pkey,
  add primary key (shop_id, subject_id, version);

drop index orders_of_customers, orders_by_status, stock_releases_by_cart, carts_in_checkout,
  carts_to_remove, orders_unpaid, orders_to_report, stock_releases_by_due_time, events_by_age;

create index orders_of_customers on orders (shop_id, customer_id, position)
  where customer_id is not null;
create index orders_by_status on orders (shop_id, status, position);
create index stock_releases_by_cart on stock_releases (shop_id, cart_id);

-- A job serves all shops, oldest row first.
create index carts_in_checkout on carts (attempt_deadline, shop_id)
  where attempt_deadline is not null;
create index carts_to_remove on carts (touched_at, shop_id)
  where owner_id is null or order_id is not null;
create index orders_unpaid on orders (created_at, shop_id) where status = 'OPEN';
create index orders_to_report on orders (position, shop_id)
  where status = 'FULFILLED' and not fulfilment_reported;
create index stock_releases_by_due_time on stock_releases (due_at, shop_id);
create index events_by_age on events (created_at, shop_id);

create or replace function announce_change() returns trigger
language plpgsql set search_path from current as $$
begin
  if tg_op = 'UPDATE' then
    insert into events (shop_id, subject_id, version, snapshot)
    values (new.shop_id, new.id, new.version, to_jsonb(new));
  end if;
  perform pg_notify('pannier_' || tg_table_name, old.shop_id || '/' || old.id);
  return null;
end
$$;
