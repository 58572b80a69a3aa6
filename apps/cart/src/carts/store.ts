import { toKey } from '@pannier/database';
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

/** The owner's most recently changed cart that has no order. */
export async function selectLatestCart(
  database: Sql,
  shopId: string,
  ownerId: string,
  locking = sql``,
): Promise<Cart | null> {
  const { rows } = await sql<Cart>`
    select ${cartColumns} from carts
    where shop_id = ${shopId} and hashtext(owner_id) = hashtext(${ownerId})
      and owner_id = ${ownerId} and order_id is null
    order by touched_at desc limit 1 ${locking}
  `.execute(database);
  return rows[0] ?? null;
}

/** Until the transaction ends. It stands for a cart that the owner may not have yet. */
export async function lockOwner(transaction: Sql, shopId: string, ownerId: string): Promise<void> {
  const name = `pannier carts ${toKey(shopId, ownerId)}`;
  await sql`select pg_advisory_xact_lock(hashtextextended(${name}, 0))`.execute(transaction);
}

/** Writes the next version of a cart that the transaction has locked. */
export async function updateLockedCart(
  transaction: Sql,
  { shopId, id, items, details }: Cart,
  lastChange: CartChange,
): Promise<Cart> {
  const { rows } = await sql<Cart>`
    update carts
    set items = ${JSON.stringify(items)}, details = ${details && JSON.stringify(details)},
      version = version + 1, last_change = ${lastChange}, touched_at = clock_timestamp()
    where shop_id = ${shopId} and id = ${id}
    returning ${cartColumns}
  `.execute(transaction);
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
