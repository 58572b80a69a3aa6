import { useParams } from 'react-router';
import { found } from '../api/api-error.js';
import { LIVE, useApi } from '../api/use-api.js';
import { OrderDocument, type WholeOrderFragment as Order } from '../generated/operations.js';

export type { Order };
export type OrderLine = Order['orderLines'][number];

/** The order that the address names, as it is now. */
export function useOrder(): Order {
  return found(useApi(OrderDocument, { id: found(useParams().id) }, LIVE).order);
}

export function nameOf({ productName, skuName }: OrderLine): string {
  return skuName === productName ? productName : `${productName} (${skuName})`;
}

/** What went back or is on its way. */
export function standingRefunds({ refunds }: Order): Order['refunds'] {
  return refunds.filter(({ status }) => status !== 'FAILED');
}

/** The units of a line that were not refunded. */
export function unitsLeft(order: Order, { skuId, quantity }: OrderLine): number {
  return standingRefunds(order)
    .flatMap(({ lines }) => lines.filter((line) => line.skuId === skuId))
    .reduce((left, line) => left - line.quantity, quantity);
}
