-- What each order took from the stock. A row is never deleted: it is what makes a repeated or late
-- call harmless.
create table stock_reservations (
  order_id text collate "C" primary key,
  -- [{productId, skuId, title, code, options, quantity, price, tracked}]; see reserve-stock.ts.
  lines jsonb not null default '[]',
  created_at timestamptz not null default now(),
  released_at timestamptz
);
