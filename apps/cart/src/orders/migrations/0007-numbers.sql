-- The last number that each shop gave out.
create table order_numbers (shop_id text collate "C" primary key, number integer not null);
alter table order_numbers alter column shop_id set statistics 0;

alter table orders add column number integer, add column tracking jsonb;

update orders set number = placed.number
from (
  select ctid, 1000 + row_number() over (partition by shop_id order by position) as number
  from orders
) placed
where orders.ctid = placed.ctid;

insert into order_numbers select shop_id, max(number) from orders group by shop_id;
alter table orders alter column number set not null, add unique (shop_id, number);

-- The shop's counter stays locked until the commit, so no number is skipped. The position is taken
-- again under that lock, so that lists are in the order of the numbers.
create function number_order() returns trigger
language plpgsql set search_path from current as $$
begin
  insert into order_numbers values (new.shop_id, 1001)
  on conflict (shop_id) do update set number = order_numbers.number + 1
  returning number into new.number;
  new.position := nextval('orders_position_seq');
  return new;
end
$$;

create trigger number_order before insert on orders
  for each row when (new.number is null) execute function number_order();
