import { refuseField } from '@pannier/graphql-server';
import {
  type Amount,
  amountToNumber,
  type Currency,
  roundAmount,
  sumAmounts,
} from '@pannier/money';
import type { Units } from '../catalog/stock.js';
import {
  leftToRefund,
  lineTotal,
  type Order,
  type OrderLine,
  orderTotals,
} from '../orders/order.js';
import type { Refund } from './refund.js';

/** What an admin asked for, checked. */
export interface RefundRequest {
  readonly lines: readonly Units[];
  readonly shipping: boolean;
  readonly amount: Amount | null;
  readonly restock: boolean;
}

export type RefundPlan = Pick<Refund, 'amount' | 'lines' | 'shipping' | 'restock'>;

/** Works from the order's stored shares, never from today's rates. Throws for more than is left. */
export function planRefund(
  order: Order,
  earlier: readonly Refund[],
  request: RefundRequest,
  currency: Currency,
): RefundPlan {
  const standing = earlier.filter(({ status }) => status !== 'FAILED');
  const lines = request.lines.map((units, index) => ({
    ...units,
    amount: priceUnits(order, standing, units, `input.lines[${index}]`),
  }));
  const { shipping } = request;
  if (shipping && standing.some((refund) => refund.shipping)) {
    throw refuseField('input.shipping', 'was refunded already');
  }

  const amount =
    request.amount ??
    sumAmounts([...lines.map((line) => line.amount), shipping ? paidForShipping(order) : 0]);
  if (amount === 0 && lines.length === 0) throw refuseField('input.shipping', 'cost nothing');
  const left = leftToRefund(order);
  if (amount > left) {
    const refundable = amountToNumber(left, currency);
    const problem = `asks for more than the ${refundable} ${currency.code} that can still be refunded`;
    throw refuseField(request.amount === null ? 'input' : 'input.amount', problem, { refundable });
  }
  const restock = request.restock ? lines.flatMap((line) => toRestock(earlier, line)) : null;
  return { amount, lines, shipping, restock };
}

/** After k of n units, a line's refunds add up to k ÷ n of what was paid for it, rounded. */
function priceUnits(
  order: Order,
  standing: readonly Refund[],
  { skuId, quantity }: Units,
  field: string,
): Amount {
  const line = order.orderLines.find((one) => one.skuId === skuId);
  if (!line) throw refuseField(`${field}.skuId`, 'is not in this order');
  const before = standing.flatMap(({ lines }) => lines).filter((one) => one.skuId === skuId);
  const done = countUnits(before, skuId);
  if (done + quantity > line.quantity) {
    throw refuseField(`${field}.quantity`, `is above the ${line.quantity - done} not yet refunded`);
  }
  const share = BigInt(paidForLine(order, line)) * BigInt(done + quantity);
  const sum = roundAmount(share, BigInt(line.quantity));
  return Math.max(sum - sumAmounts(before.map(({ amount }) => amount)), 0);
}

function paidForLine(order: Order, line: OrderLine): Amount {
  const { discount = 0, tax = 0 } = line;
  return lineTotal(line) - discount + (order.totals?.taxIncluded ? 0 : tax);
}

function paidForShipping(order: Order): Amount {
  const forLines = order.orderLines.map((line) => paidForLine(order, line));
  return orderTotals(order).total - sumAmounts(forLines);
}

/** Leaves out the units that are back already, from a refund that failed afterwards. */
function toRestock(earlier: readonly Refund[], { skuId, quantity }: Units): Units[] {
  const restocking = earlier.filter(({ restock }) => restock !== null);
  const wanted = restocking.flatMap(({ status, lines }) => (status === 'FAILED' ? [] : lines));
  const given = restocking.flatMap(({ restock }) => restock ?? []);
  const due = quantity + countUnits(wanted, skuId) - countUnits(given, skuId);
  return due > 0 ? [{ skuId, quantity: Math.min(due, quantity) }] : [];
}

function countUnits(lines: readonly Units[], skuId: string): number {
  return lines.reduce((sum, line) => sum + (line.skuId === skuId ? line.quantity : 0), 0);
}
