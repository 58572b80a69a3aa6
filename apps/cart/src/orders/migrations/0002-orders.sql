create table orders (
  id text collate "C" primary key,
  -- Sorts and pages the lists.
  position bigint generated always as identity unique,
  -- Not a foreign key: an order outlives its cart.
  cart_id text collate "C" not null unique,
  -- The cart's owner, who decides access; and the customer whose list shows the order. They differ
  -- when someone signs in to check out a guest's cart.
  owner_id text,
  customer_id text,
  status text not null default 'OPEN'
    check (status in ('OPEN', 'PAID', 'FULFILLED', 'CANCELLED', 'CLOSED')),
  version integer not null default 0,
  user_name text not null,
  user_mobile text,
  address text not null,
  -- [{productId, skuId, productName, skuName, quantity, price}], with prices in minor units.
  lines jsonb not null,
  created_at timestamptz not null default now(),
  paid_at timestamptz,
  finished_at timestamptz
);

create index orders_of_customers on orders (customer_id, position) where customer_id is not null;
create index orders_by_status on orders (status, position);
create index orders_unpaid on orders (created_at) where status = 'OPEN';

-- Stock that the product service must still be told to take back. A row is written by the
-- statement that ends an order or gives up a checkout, and deleted once the service has answered.
create table stock_releases (
  order_id text collate "C" primary key,
  cart_id text collate "C" not null,
  due_at timestamptz not null default now()
);

create index stock_releases_by_due_time on stock_releases (due_at);
create index stock_releases_by_cart on stock_releases (cart_id);
