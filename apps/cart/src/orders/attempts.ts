import { sql } from 'kysely';
import type { Cart, CartItem } from '../carts/cart.js';
import { defineCartWrite } from '../carts/write-carts.js';
import type { Sql } from '../sql.js';
import type { Intent } from './intent.js';

/**
 * A checkout that is under way. It freezes its cart, and ends in exactly one way, since each
 * statement that ends it also takes it off the cart: with an order, a refusal or a release.
 */
export interface Attempt {
  readonly shopId: string;
  /** Also the id of its reservation, and of its order if it gets one. */
  readonly id: string;
  readonly cartId: string;
  readonly items: readonly CartItem[];
  readonly intent: Intent;
  /** Earlier attempts on this cart that may still hold stock. */
  readonly unreleasedIds: readonly string[];
}

/** Longer than a reservation may take, so that recovery meets only attempts whose request died. */
const ATTEMPT_SECONDS = 10;

export const noAttempt = sql.raw(
  'attempt_id = null, attempt_intent = null, attempt_deadline = null',
);

/**
 * Records the intent, or joins the attempt that is already under way with that one's intent.
 * Gives nothing if the cart is by now empty, ordered or gone, or has other details than those given.
 */
export const beginAttempt = defineCartWrite<
  Pick<Attempt, 'id' | 'intent'> & Pick<Cart, 'details'>,
  Attempt
>(
  'attempts',
  (change) => sql`
    update carts set
      attempt_id = coalesce(attempt_id, given ->> 'id'),
      attempt_intent = coalesce(attempt_intent, given -> 'intent'),
      attempt_deadline = now() + make_interval(secs => ${ATTEMPT_SECONDS}),
      touched_at = now()
    from ${change}
    where (carts.shop_id, carts.id) = (change.shop_id, change.id)
      and order_id is null and items <> '[]' and coalesce(details, 'null') = given -> 'details'
    returning place, carts.shop_id as "shopId", attempt_id as id, carts.id as "cartId", items,
      attempt_intent as intent,
      array(
        select order_id from stock_releases where shop_id = carts.shop_id and cart_id = carts.id
      ) as "unreleasedIds"`,
);

/** For an attempt that the product service refused, which therefore holds no stock. */
export async function dropAttempt(database: Sql, { shopId, id, cartId }: Attempt): Promise<void> {
  await sql`
    update carts set ${noAttempt}
    where shop_id = ${shopId} and id = ${cartId} and attempt_id = ${id}
  `.execute(database);
}

/** For an attempt that may hold stock, now or later. False if it had already ended. */
export async function abandonAttempt(
  database: Sql,
  { shopId, id, cartId }: Attempt,
): Promise<boolean> {
  const { numAffectedRows } = await sql`
    with cart as (
      update carts set ${noAttempt}
      where shop_id = ${shopId} and id = ${cartId} and attempt_id = ${id}
      returning id
    )
    insert into stock_releases (shop_id, order_id, cart_id) select ${shopId}, ${id}, id from cart
  `.execute(database);
  return numAffectedRows === 1n;
}

/** Undoes what crashes left, and gives how many there were. */
export async function abandonOverdueAttempts(database: Sql, limit: number): Promise<number> {
  const { numAffectedRows } = await sql`
    with overdue as materialized (
      select shop_id, id, attempt_id from carts where attempt_deadline < now()
      order by attempt_deadline limit ${limit} for update skip locked
    ), thawed as (
      update carts set ${noAttempt} from overdue
      where (carts.shop_id, carts.id) = (overdue.shop_id, overdue.id)
    )
    insert into stock_releases (shop_id, order_id, cart_id)
    select shop_id, attempt_id, id from overdue
  `.execute(database);
  return Number(numAffectedRows);
}
