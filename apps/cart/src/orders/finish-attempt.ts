import { type Amount, MAX_AMOUNT } from '@pannier/money';
import { type Reservation, reserveStock } from '../catalog/stock.js';
import type { Context } from '../context.js';
import { readRefusedUse } from '../discounts/store.js';
import { quote, type Terms } from '../totals/quote.js';
import { abandonAttempt, type Attempt, dropAttempt } from './attempts.js';
import type { Order } from './order.js';
import { placeOrder, toItem } from './place-order.js';
import { checkDetails, checkLines, refuseTotal } from './refusals.js';
import { returnStock } from './releases.js';

/** Without an order, what the next round should know. */
export interface Outcome {
  readonly order?: Order;
  readonly agreed?: Amount;
  /** At today's prices. */
  readonly subTotal?: Amount;
}

/** Takes the stock and places the order. Whatever happens, it leaves the cart unfrozen. */
export async function finishAttempt(
  context: Context,
  attempt: Attempt,
  terms: Terms,
  knownSubTotal: Amount | undefined,
): Promise<Outcome> {
  const { sql, service, caller } = context;
  let reservation: Reservation | undefined;
  try {
    const shown = quote(attempt.items, terms);
    checkDetails(terms, shown);
    const agreed = attempt.intent.expectedTotal ?? shown.totals.total;
    // The product service knows only subtotals. This is right unless a price moved a tax or a discount.
    const likely = shown.totals.subTotal + agreed - shown.totals.total;
    reservation = await takeStock(context, attempt, knownSubTotal ?? likely);
    return await settle(context, attempt, terms, reservation, agreed);
  } catch (error) {
    if (reservation?.status === 'REFUSED') await dropAttempt(sql, attempt);
    else if ((await abandonAttempt(sql, attempt)) && reservation) {
      await returnStock(sql, service.productService, attempt, caller).catch(() => {
        // The release is on record, and a job will send it.
      });
    }
    throw error;
  }
}

async function takeStock(
  { service: { productService }, sql, caller }: Context,
  attempt: Attempt,
  subTotal: Amount,
): Promise<Reservation> {
  // Otherwise a shopper who tries again could lose the last unit to their own earlier attempt.
  for (const id of attempt.unreleasedIds) {
    await returnStock(sql, productService, { shopId: attempt.shopId, id }, caller);
  }
  const total = Math.min(Math.max(subTotal, 0), MAX_AMOUNT);
  return reserveStock(productService, attempt, { items: attempt.items, total }, caller);
}

/** Places the order if the reserved lines come to the agreed total. */
async function settle(
  context: Context,
  attempt: Attempt,
  terms: Terms,
  { status, lines }: Reservation,
  agreed: Amount,
): Promise<Outcome> {
  if (status === 'RELEASED' || status === 'FULFILLED') return { agreed };
  checkLines(lines);
  const { currency } = context.caller;
  const items = lines.map(toItem);
  const today = quote(items, terms);
  const { total, subTotal } = today.totals;
  if (total !== agreed) throw refuseTotal(total, agreed, currency, today.discountProblem);
  checkDetails(terms, today);
  if (status === 'REFUSED') {
    await dropAttempt(context.sql, attempt);
    return { agreed, subTotal };
  }

  try {
    return { agreed, order: await placeOrder(context, attempt, lines, terms, today) };
  } catch (error) {
    const reason = readRefusedUse(error);
    if (!reason) throw error;
    const { totals } = quote(items, { ...terms, offer: null });
    throw refuseTotal(totals.total, agreed, currency, reason);
  }
}
