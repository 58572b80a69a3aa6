-- See Refund in refunds/refund.ts.
create table refunds (
  shop_id text collate "C",
  id text collate "C",
  order_id text collate "C" not null,
  payment_id text collate "C",
  key text collate "C",
  reason text not null check (reason in ('REQUESTED', 'CANCELLED', 'UNWANTED')),
  amount bigint not null,
  lines jsonb not null,
  shipping boolean not null,
  restock jsonb,
  restock_due boolean not null,
  status text not null check (status in ('PENDING', 'SUCCEEDED', 'FAILED')),
  attempt integer not null default 1,
  reference text,
  failure text,
  create_time timestamptz not null default clock_timestamp(),
  -- When it is looked at again. Null once nothing more can come of it.
  due_at timestamptz default now() + interval '2 seconds',
  primary key (shop_id, id),
  unique (shop_id, order_id, key)
);
alter table refunds alter column shop_id set statistics 0;

create index refunds_by_due_time on refunds (due_at, shop_id) where due_at is not null;

alter table orders add column refunded bigint not null default 0;
