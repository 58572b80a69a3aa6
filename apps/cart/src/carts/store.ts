import { sql } from 'kysely';
import { createId } from '../create-id.js';
import type { Sql } from '../sql.js';
import type { Cart, CartChange, CartItem } from './cart.js';
import { DEMO_CART_ID } from './demo-cart.js';

const cartColumns = sql.raw(`
  shop_id as "shopId", id, owner_id as "ownerId", items, version, last_change as "lastChange",
  attempt_id as "attemptId", order_id as "orderId"
`);

export const cartsTable = { name: 'carts', columns: cartColumns } as const;

export async function insertCart(
  database: Sql,
  shopId: string,
  ownerId: string | null,
): Promise<Cart> {
  const { rows } = await sql<Cart>`
    insert into carts (shop_id, id, owner_id) values (${shopId}, ${createId()}, ${ownerId})
    returning ${cartColumns}
  `.execute(database);
  return rows[0] as Cart;
}

/** Writes the next version. Gives nothing if `cart` is out of date or a checkout has frozen it. */
export async function replaceItems(
  database: Sql,
  cart: Cart,
  items: readonly CartItem[],
  lastChange: CartChange,
): Promise<Cart | undefined> {
  const version = cart.version + 1;
  const { numAffectedRows } = await sql`
    update carts
    set items = ${JSON.stringify(items)}, version = ${version}, last_change = ${lastChange},
      touched_at = now()
    where shop_id = ${cart.shopId} and id = ${cart.id} and version = ${cart.version}
      and attempt_id is null
  `.execute(database);
  return numAffectedRows ? { ...cart, items, version, lastChange } : undefined;
}

/** Those of guests, and those that were checked out. Their orders stay. Gives how many went. */
export async function removeOldCarts(
  database: Sql,
  idleSeconds: number,
  limit: number,
): Promise<number> {
  const { numAffectedRows } = await sql`
    delete from carts where ctid = any(array(
      select ctid from carts
      where (owner_id is null or order_id is not null)
        and touched_at < now() - make_interval(secs => ${idleSeconds})
        and attempt_id is null and id <> ${DEMO_CART_ID}
      order by touched_at limit ${limit} for update skip locked
    ))
  `.execute(database);
  return Number(numAffectedRows);
}
