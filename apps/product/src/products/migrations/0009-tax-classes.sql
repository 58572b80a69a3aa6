alter table products add column tax_class text not null default 'standard';

-- A reserved line also has its product's class.
create or replace function reserve_stock(
  for_order text, sku_ids text[], quantities integer[], total bigint, for_shop text default 'default'
) returns stock_reservations
language plpgsql set search_path from current set lock_timeout = '3s' as $$
declare
  reservation stock_reservations;
  tracked_ids text[];
begin
  perform pg_advisory_xact_lock(hashtext('pannier stock'), hashtext(for_order));
  select * into reservation from stock_reservations
  where shop_id = for_shop and order_id = for_order;
  if found then
    return reservation;
  end if;

  tracked_ids := array(
    select id from skus where shop_id = for_shop and id = any(sku_ids) and stock is not null
    order by id for no key update
  );

  insert into stock_reservations (shop_id, order_id, status, lines)
  select
    for_shop,
    for_order,
    case when every(problem is null) and sum(price::numeric * quantity) = total
      then 'HELD' else 'REFUSED' end,
    jsonb_agg(to_jsonb(line) - 'place' order by place)
  from (
    select
      wanted.place, wanted.id as "skuId", wanted.quantity,
      sku.product_id as "productId", product.title, sku.code, sku.options, sku.price,
      product.tax_class as "taxClass",
      case when wanted.id = any(tracked_ids) then sku.stock end as stock,
      case
        when sku.id is null or sku.hidden or product.hidden then 'UNAVAILABLE'
        when wanted.id = any(tracked_ids) and sku.stock < wanted.quantity
          and not sku.sells_past_zero then 'OUT_OF_STOCK'
      end as problem
    from unnest(sku_ids, quantities) with ordinality as wanted (id, quantity, place)
    left join skus sku on sku.shop_id = for_shop and sku.id = wanted.id
    left join products product on product.shop_id = for_shop and product.id = sku.product_id
  ) line
  returning * into reservation;

  if reservation.status = 'HELD' then
    update skus set
      stock = stock - quantities[array_position(sku_ids, id)],
      held = held + quantities[array_position(sku_ids, id)]
    where shop_id = for_shop and id = any(tracked_ids);
  end if;
  return reservation;
end
$$;
