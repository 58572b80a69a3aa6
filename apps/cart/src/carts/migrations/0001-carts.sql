-- A cart is one row, so one index lookup reads it and one statement changes it.
create table carts (
  id text collate "C" primary key,
  -- A token's subject, or null for a guest's cart.
  owner_id text,
  -- [{productId, skuId, quantity, unitPrice}], with prices in minor units.
  items jsonb not null default '[]',
  -- Counts the changes that a shopper can see.
  version integer not null default 0,
  last_change text check (last_change in ('PRODUCT_ADDED', 'QUANTITY_SET', 'CHECKED_OUT')),
  touched_at timestamptz not null default now(),
  -- While a checkout is under way: the id that its order will have, what the shopper asked for
  -- (see Intent in orders/intent.ts), and when to give it up.
  attempt_id text collate "C",
  attempt_intent jsonb,
  attempt_deadline timestamptz,
  order_id text collate "C",
  check (num_nulls(attempt_id, attempt_intent, attempt_deadline) in (0, 3)),
  check (attempt_id is null or order_id is null)
);

create index carts_of_guests on carts (touched_at) where owner_id is null;
create index carts_in_checkout on carts (attempt_deadline) where attempt_deadline is not null;
