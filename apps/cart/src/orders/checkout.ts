import { refuse } from '@pannier/graphql-server';
import type { Amount } from '@pannier/money';
import { subTotal } from '../carts/cart.js';
import { requireCart } from '../carts/find-cart.js';
import { type Reservation, reserveStock } from '../catalog/stock.js';
import type { Context } from '../context.js';
import { createId } from '../create-id.js';
import type { CheckoutInput } from '../generated/resolvers.js';
import { abandonAttempt, type Attempt, beginAttempt, dropAttempt, placeOrder } from './attempts.js';
import { requireOrder } from './find-order.js';
import { type Intent, readIntent } from './intent.js';
import type { Order } from './order.js';
import { returnStock } from './releases.js';
import { explainRefusal, toOrderLine } from './reserved-lines.js';

/** A round ends without an answer only when another request or replica ended its attempt. */
const MAX_ROUNDS = 10;

/**
 * Records the intent, takes the stock, places the order. No transaction spans two steps, and no
 * connection is held while the product service answers.
 */
export async function checkout(context: Context, input: CheckoutInput): Promise<Order> {
  const intent = readIntent(input, context.caller.identity);

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const cart = await requireCart(context, input.cartId);
    if (cart.orderId !== null) return requireOrder(context, cart.orderId);
    if (cart.items.length === 0) {
      throw refuse('INVALID_STATE', 'This cart is empty, so there is nothing to order.');
    }
    const attempt = await beginAttempt(context, cart, { id: createId(), intent });
    const order = attempt && (await finishAttempt(context, attempt, intent));
    if (order) return order;
  }
  throw refuse('INVALID_STATE', 'Other checkouts of this cart are in the way. Try again.');
}

async function finishAttempt(
  context: Context,
  attempt: Attempt,
  ownIntent: Intent,
): Promise<Order | undefined> {
  const total = attempt.intent.expectedTotal ?? subTotal(attempt.items);
  const { status, lines } = await takeStock(context, attempt, total);
  switch (status) {
    case 'HELD':
      return placeOrder(context, attempt, lines.map(toOrderLine));
    case 'RELEASED':
    case 'FULFILLED':
      return undefined;
    case 'REFUSED':
      await dropAttempt(context.sql, attempt);
      // The attempt that this request joined offered another total, so its own may still be right.
      if (attempt.intent.expectedTotal !== ownIntent.expectedTotal) return undefined;
      throw explainRefusal(lines, total, context.caller.currency);
  }
}

async function takeStock(
  { service, sql, caller }: Context,
  attempt: Attempt,
  total: Amount,
): Promise<Reservation> {
  const { productService } = service;
  try {
    // Otherwise a shopper who tries again could lose the last unit to their own earlier attempt.
    for (const id of attempt.unreleasedIds) {
      await returnStock(sql, productService, { shopId: attempt.shopId, id }, caller);
    }
    return await reserveStock(productService, attempt, { items: attempt.items, total }, caller);
  } catch (error) {
    await abandonAttempt(sql, attempt);
    throw error;
  }
}
