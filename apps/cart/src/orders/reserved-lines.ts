import { refuse } from '@pannier/graphql-server';
import {
  type Amount,
  amountToNumber,
  type Currency,
  formatAmount,
  sumAmounts,
} from '@pannier/money';
import type { GraphQLError } from 'graphql';
import { refuseShortage } from '../catalog/shortage.js';
import type { ReservedLine } from '../catalog/stock.js';
import { lineTotal, type OrderLine } from './order.js';

export function toOrderLine(line: ReservedLine): OrderLine {
  const { productId, skuId, title, code, options, quantity, price } = line;
  const skuName = options.map(({ value }) => value).join(' / ') || code || title;
  return { productId, skuId, productName: title, skuName, quantity, price };
}

/** Gives the gravest reason first: there is no point in agreeing to a total that cannot be had. */
export function explainRefusal(
  lines: readonly ReservedLine[],
  expectedTotal: Amount,
  currency: Currency,
): GraphQLError {
  const unavailable = lines.find(({ problem }) => problem === 'UNAVAILABLE');
  if (unavailable) {
    const { skuId } = unavailable;
    const message = `The SKU "${skuId}" is no longer for sale. Remove it from the cart.`;
    return refuse('INVALID_STATE', message, { skuId });
  }

  const short = lines.find(({ problem }) => problem === 'OUT_OF_STOCK');
  if (short) return refuseShortage({ ...short, stock: short.stock ?? 0 });

  const total = sumAmounts(lines.map(lineTotal));
  return refuse(
    'PRICE_CHANGED',
    `At today's prices the total is ${formatAmount(total, currency)} ${currency.code}, ` +
      `not ${formatAmount(expectedTotal, currency)}.`,
    { currentTotal: amountToNumber(total, currency) },
  );
}
