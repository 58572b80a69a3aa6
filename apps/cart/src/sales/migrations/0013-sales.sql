-- An order is placed unpaid, so checkout writes nothing here.
create index orders_paid on orders (shop_id, paid_at) where paid_at is not null;
