-- For `myCart`. `carts_to_remove` already has `touched_at`, so no update that was heap-only stops
-- being so, and a guest's cart has no entry here. A token's subject may be too long for an index.
create index carts_of_customers on carts (shop_id, hashtext(owner_id), touched_at)
  where owner_id is not null and order_id is null;
