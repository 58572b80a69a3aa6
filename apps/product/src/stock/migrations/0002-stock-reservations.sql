-- The answer that each order got. A row is never deleted: it is what makes a repeated or late call
-- harmless.
create table stock_reservations (
  order_id text collate "C" primary key,
  status text not null check (status in ('HELD', 'REFUSED', 'RELEASED')),
  -- See ReservedLine in reservations.ts.
  lines jsonb not null default '[]',
  created_at timestamptz not null default now()
);

-- Both steps are functions, so that a popular SKU is never locked across a round trip. Each locks
-- the order first and then the SKUs by id, so no two calls can deadlock. Neither waits long for an
-- import, which would use up the service's connections.

create function reserve_stock(for_order text, sku_ids text[], quantities integer[], total bigint)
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
    update skus set stock = stock - quantities[array_position(sku_ids, id)]
    where id = any(tracked_ids);
  end if;
  return reservation;
end
$$;

create function release_stock(for_order text) returns void
language plpgsql set search_path from current set lock_timeout = '3s' as $$
declare
  held jsonb;
  line record;
begin
  perform pg_advisory_xact_lock(hashtext('pannier stock'), hashtext(for_order));
  -- If the reservation is still on its way, it will find this row and take nothing.
  insert into stock_reservations (order_id, status) values (for_order, 'RELEASED')
  on conflict (order_id) do update set status = 'RELEASED' where stock_reservations.status = 'HELD'
  returning lines into held;

  for line in
    select * from jsonb_to_recordset(held) as taken ("skuId" text, quantity integer, stock integer)
    where taken.stock is not null order by "skuId" collate "C"
  loop
    update skus set stock = stock + line.quantity where id = line."skuId";
  end loop;
end
$$;
