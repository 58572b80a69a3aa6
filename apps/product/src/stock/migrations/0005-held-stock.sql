-- The units that unfulfilled orders took from `stock`. The two add up to what is on the shelf.
alter table skus add column held integer not null default 0;

-- This counts fulfilled orders too, until the cart service has reported them.
update skus set held = taken.quantity
from (
  select "skuId", sum(quantity) as quantity
  from stock_reservations,
    jsonb_to_recordset(lines) as line ("skuId" text, quantity integer, stock integer)
  where status = 'HELD' and line.stock is not null group by "skuId"
) taken
where skus.id = taken."skuId";

-- Each function locks orders first and then SKUs, both by id, so no two calls can deadlock.

create or replace function reserve_stock(for_order text, sku_ids text[], quantities integer[], total bigint)
returns stock_reservations
language plpgsql set search_path from current set lock_timeout = '3s' as $$
declare
  reservation stock_reservations;
  tracked_ids text[];
begin
  perform pg_advisory_xact_lock(hashtext('pannier stock'), hashtext(for_order));
  select * into reservation from stock_reservations where order_id = for_order;
  if found then
    return reservation;
  end if;

  tracked_ids := array(
    select id from skus where id = any(sku_ids) and stock is not null order by id for no key update
  );

  insert into stock_reservations (order_id, status, lines)
  select
    for_order,
    case when every(problem is null) and sum(price::numeric * quantity) = total
      then 'HELD' else 'REFUSED' end,
    jsonb_agg(to_jsonb(line) - 'place' order by place)
  from (
    select
      wanted.place, wanted.id as "skuId", wanted.quantity,
      sku.product_id as "productId", product.title, sku.code, sku.options, sku.price,
      case when wanted.id = any(tracked_ids) then sku.stock end as stock,
      case
        when sku.id is null or sku.hidden or product.hidden then 'UNAVAILABLE'
        when wanted.id = any(tracked_ids) and sku.stock < wanted.quantity
          and not sku.sells_past_zero then 'OUT_OF_STOCK'
      end as problem
    from unnest(sku_ids, quantities) with ordinality as wanted (id, quantity, place)
    left join skus sku on sku.id = wanted.id
    left join products product on product.id = sku.product_id
  ) line
  returning * into reservation;

  if reservation.status = 'HELD' then
    update skus set
      stock = stock - quantities[array_position(sku_ids, id)],
      held = held + quantities[array_position(sku_ids, id)]
    where id = any(tracked_ids);
  end if;
  return reservation;
end
$$;

create or replace function release_stock(for_order text) returns void
language plpgsql set search_path from current set lock_timeout = '3s' as $$
declare
  released jsonb;
  line record;
begin
  perform pg_advisory_xact_lock(hashtext('pannier stock'), hashtext(for_order));
  -- If the reservation is still on its way, it will find this row and take nothing.
  insert into stock_reservations (order_id, status) values (for_order, 'RELEASED')
  on conflict (order_id) do update set status = 'RELEASED' where stock_reservations.status = 'HELD'
  returning lines into released;

  for line in
    select * from jsonb_to_recordset(released)
      as taken ("skuId" text, quantity integer, stock integer)
    where taken.stock is not null order by "skuId" collate "C"
  loop
    update skus set stock = stock + line.quantity, held = held - line.quantity
    where id = line."skuId";
  end loop;
end
$$;

create function fulfill_stock(for_orders text[]) returns void
language plpgsql set search_path from current set lock_timeout = '3s' as $$
declare
  line record;
begin
  for line in
    with fulfilled as (
      update stock_reservations set status = 'FULFILLED'
      where order_id = any(array(
        select order_id from stock_reservations
        where order_id = any(for_orders) and status = 'HELD' order by order_id for update
      ))
      returning lines
    )
    select "skuId", sum(quantity) as quantity
    from fulfilled, jsonb_to_recordset(lines) as taken ("skuId" text, quantity integer, stock integer)
    where taken.stock is not null group by "skuId" order by "skuId" collate "C"
  loop
    update skus set held = held - line.quantity where id = line."skuId";
  end loop;
end
$$;
