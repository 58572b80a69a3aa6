import { refuse } from '@pannier/graphql-server';
import { type Amount, amountToNumber, type Currency, formatAmount } from '@pannier/money';
import { refuseShortage } from '../catalog/shortage.js';
import type { ReservedLine } from '../catalog/stock.js';
import { type DiscountProblem, discountProblems } from '../discounts/discount.js';
import type { Quote, Terms } from '../totals/quote.js';

/** Refuses a cart whose details the shopper must change first. */
export function checkDetails({ details, rates }: Terms, quote: Quote): void {
  const { discountCode, shippingAddress } = details;
  const { discountProblem: reason, shippingRate } = quote;
  if (reason) {
    const message = `The code "${discountCode}" ${discountProblems[reason]}. Remove it from the cart.`;
    throw refuse('INVALID_STATE', message, { reason });
  }
  if (!shippingAddress && !rates.pickup) {
    throw refuse('INVALID_STATE', 'This shop has no pickup, so the cart needs a shipping address.');
  }
  if (shippingAddress && !shippingRate && rates.shippingRates.length > 0) {
    const { country } = shippingAddress;
    throw refuse('INVALID_STATE', `This shop does not ship this order to ${country}.`, { country });
  }
}

/** Gives the gravest reason first. */
export function checkLines(lines: readonly ReservedLine[]): void {
  const unavailable = lines.find(({ problem }) => problem === 'UNAVAILABLE');
  if (unavailable) {
    const { skuId } = unavailable;
    const message = `The SKU "${skuId}" is no longer for sale. Remove it from the cart.`;
    throw refuse('INVALID_STATE', message, { skuId });
  }
  const short = lines.find(({ problem }) => problem === 'OUT_OF_STOCK');
  if (short) throw refuseShortage({ ...short, stock: short.stock ?? 0 });
}

/** `reason` is why the cart's code has just stopped applying, if it has. */
export function refuseTotal(
  total: Amount,
  agreed: Amount,
  currency: Currency,
  reason: DiscountProblem | null,
): Error {
  const cause = reason ? `The code ${discountProblems[reason]}, so` : "At today's prices";
  return refuse(
    'PRICE_CHANGED',
    `${cause} the total is ${formatAmount(total, currency)} ${currency.code}, ` +
      `not ${formatAmount(agreed, currency)}.`,
    { currentTotal: amountToNumber(total, currency), ...(reason && { reason }) },
  );
}
