import { sql } from 'kysely';
import type { Context } from '../context.js';
import { createId } from '../create-id.js';
import type { Sql } from '../sql.js';
import type { Cart, CartChange } from './cart.js';
import { DEMO_CART_ID } from './demo-cart.js';
import { defineCartWrite } from './write-carts.js';

const cartColumns = sql.raw(`
  shop_id as "shopId", id, owner_id as "ownerId", items, details, version,
  last_change as "lastChange", attempt_id as "attemptId", order_id as "orderId"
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

export type CartContent = Partial<Pick<Cart, 'items' | 'details'>>;

const writeContent = defineCartWrite<CartContent & Pick<Cart, 'version' | 'lastChange'>, object>(
  'cart changes',
  (change) => sql`
    update carts
    set items = coalesce(given -> 'items', items), details = coalesce(given -> 'details', details),
      version = version + 1, last_change = given ->> 'lastChange', touched_at = now()
    from ${change}
    where (carts.shop_id, carts.id) = (change.shop_id, change.id)
      and version = (given -> 'version')::integer and attempt_id is null
    returning place`,
);

/** Writes the next version. Gives nothing if `cart` is out of date or a checkout has frozen it. */
export async function replaceContent(
  context: Context,
  cart: Cart,
  content: CartContent,
  lastChange: CartChange,
): Promise<Cart | undefined> {
  const { version } = cart;
  const written = await writeContent(context, cart, { ...content, version, lastChange });
  return written && { ...cart, ...content, version: version + 1, lastChange };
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
