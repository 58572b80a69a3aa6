-- See Payment in payments/payment.ts.
create table payments (
  shop_id text collate "C",
  id text collate "C",
  order_id text collate "C" not null,
  provider text,
  amount bigint not null,
  request jsonb,
  status text not null default 'PENDING'
    check (status in ('PENDING', 'SUCCEEDED', 'FAILED', 'EXPIRED')),
  processing boolean not null default false,
  reference text,
  url text,
  charge text,
  create_time timestamptz not null default clock_timestamp(),
  -- When its provider is asked again, while it is pending.
  due_at timestamptz not null default now() + interval '2 seconds',
  primary key (shop_id, id)
);
alter table payments alter column shop_id set statistics 0;

create index payments_of_orders on payments (shop_id, order_id);
create unique index one_pending_payment on payments (shop_id, order_id) where status = 'PENDING';
create index payments_by_due_time on payments (due_at, shop_id) where status = 'PENDING';

alter table orders
  -- The payment whose money is the order's.
  add column payment_id text collate "C",
  add column test boolean not null default false;
