create table webhooks (
  shop_id text collate "C",
  id text collate "C",
  position bigint generated always as identity,
  url text not null,
  events text[] not null,
  secret text not null,
  primary key (shop_id, id)
);

-- One event for one receiver. See Notice in notices/notice.ts.
create table notices (
  shop_id text collate "C",
  id text collate "C" default replace(gen_random_uuid()::text, '-', ''),
  position bigint generated always as identity,
  -- The id of a webhook, or 'mail'.
  receiver text collate "C" not null,
  event text not null,
  order_id text collate "C" not null,
  -- The order's row as the change left it.
  snapshot jsonb not null,
  refund jsonb,
  status text not null default 'PENDING' check (status in ('PENDING', 'DELIVERED', 'FAILED')),
  attempts integer not null default 0,
  response_status integer,
  failure text,
  created_at timestamptz not null default clock_timestamp(),
  -- When it was made or resent.
  queued_at timestamptz not null default now(),
  due_at timestamptz not null default clock_timestamp(),
  primary key (shop_id, id)
);

alter table webhooks alter column shop_id set statistics 0;
alter table notices alter column shop_id set statistics 0;

create index notices_of_receivers on notices (shop_id, receiver, position);
create index notices_to_send on notices (shop_id, receiver, due_at) where status = 'PENDING';
create index unsent_mail on notices (shop_id, order_id) where receiver = 'mail' and status = 'PENDING';
create index notices_by_due_time on notices (due_at, shop_id, receiver) where status = 'PENDING';
create index notices_to_remove on notices (queued_at, shop_id) where status <> 'PENDING';

create function record_notices(changed orders, what text, of_refund jsonb default null) returns void
language plpgsql set search_path from current as $$
begin
  insert into notices (shop_id, receiver, event, order_id, snapshot, refund)
  select changed.shop_id, receiver, what, changed.id, to_jsonb(changed), of_refund from (
    select id as receiver from webhooks where shop_id = changed.shop_id and what = any(events)
    union all
    select 'mail' where changed.email is not null
      and what in ('order.paid', 'order.fulfilled', 'order.cancelled', 'order.refunded')
  ) receivers;
end
$$;

create function notice_order() returns trigger
language plpgsql set search_path from current as $$
begin
  if tg_op = 'INSERT' then
    perform record_notices(new, 'order.placed');
  end if;
  if new.status <> 'OPEN' then
    perform record_notices(new, 'order.' || lower(new.status));
  end if;
  return null;
end
$$;

-- An order that comes from a backup is no news.
create trigger notice_placing after insert on orders
  for each row when (new.created_at = now()) execute function notice_order();

create trigger notice_change after update on orders
  for each row when (new.status <> old.status or new.tracking is distinct from old.tracking)
  execute function notice_order();
