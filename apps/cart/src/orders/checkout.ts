import { refuse } from '@pannier/graphql-server';
import { GraphQLError } from 'graphql';
import { requireCart } from '../carts/find-cart.js';
import type { Context } from '../context.js';
import { createId } from '../create-id.js';
import type { CheckoutInput } from '../generated/resolvers.js';
import { loadTerms } from '../totals/quote.js';
import { beginAttempt } from './attempts.js';
import { requireOrder } from './find-order.js';
import { finishAttempt, type Outcome } from './finish-attempt.js';
import { readIntent } from './intent.js';
import type { Order } from './order.js';

const MAX_ROUNDS = 10;

/**
 * Records the intent, takes the stock, places the order. No transaction spans two steps, and no
 * connection is held while the product service answers. It goes round again when another request or
 * replica ended its attempt, or when the stock was asked for at old prices.
 */
export async function checkout(context: Context, input: CheckoutInput): Promise<Order> {
  let last: Outcome = {};
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const cart = await requireCart(context, input.cartId);
    if (cart.orderId !== null) return requireOrder(context, cart.orderId);
    const expectedTotal = input.expectedTotal ?? last.agreed;
    const intent = readIntent({ ...input, expectedTotal }, cart, context.caller.identity);
    if (cart.items.length === 0) {
      throw refuse('INVALID_STATE', 'This cart is empty, so there is nothing to order.');
    }

    const id = createId();
    const [attempt, terms] = await Promise.all([
      beginAttempt(context, cart, { id, intent, details: cart.details }),
      loadTerms(context, cart),
    ]);
    if (!attempt) continue;
    const isOwnOffer = attempt.intent.expectedTotal === intent.expectedTotal;
    try {
      const outcome = await finishAttempt(context, attempt, terms, last.subTotal);
      if (outcome.order) return outcome.order;
      if (isOwnOffer) last = outcome;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      // The attempt that this request joined offered another total, so its own may still be right.
      // And whoever else was in the attempt may have got the order, with the code's last use.
      if (isOwnOffer && (await requireCart(context, cart.id)).orderId === null) throw error;
    }
  }
  throw refuse('INVALID_STATE', 'Other checkouts of this cart are in the way. Try again.');
}

function isRefusal(error: unknown): boolean {
  return error instanceof GraphQLError && error.extensions.code !== 'SUBGRAPH_UNAVAILABLE';
}
