-- Puts refunded units back on sale, once for each refund. An order that is not fulfilled holds that
-- many fewer afterwards, and one that was released has given them back already.
create function restock(
  for_refund text, for_order text, returned jsonb, is_fulfilled boolean, for_shop text
) returns void
language plpgsql set search_path from current set lock_timeout = '3s' as $$
declare
  reservation stock_reservations;
  line record;
begin
  perform pg_advisory_xact_lock(hashtext('pannier stock'), hashtext(for_order));
  -- The row says that this refund was here, and is removed with the others that hold no stock.
  insert into stock_reservations (shop_id, order_id, status) values (for_shop, for_refund, 'RELEASED')
  on conflict do nothing;
  if not found then
    return;
  end if;

  select * into reservation from stock_reservations
  where shop_id = for_shop and order_id = for_order for update;
  if not is_fulfilled and (not found or reservation.status = 'RELEASED') then
    return;
  end if;

  for line in
    select "skuId", back.quantity, place - 1 as index, taken
    from jsonb_to_recordset(returned) as back ("skuId" text, quantity integer)
    left join jsonb_array_elements(reservation.lines) with ordinality as reserved (taken, place)
      on reservation.status = 'HELD' and taken ->> 'skuId' = "skuId"
    order by "skuId" collate "C"
  loop
    if line.taken is null then
      update skus set stock = stock + line.quantity where shop_id = for_shop and id = line."skuId";
    elsif line.taken ->> 'stock' is not null then
      update skus set stock = stock + line.quantity, held = held - line.quantity
      where shop_id = for_shop and id = line."skuId";
      update stock_reservations set lines = jsonb_set(
        lines, array[line.index::text, 'quantity'],
        to_jsonb((line.taken ->> 'quantity')::integer - line.quantity)
      )
      where shop_id = for_shop and order_id = for_order;
    end if;
  end loop;
end
$$;
