import type { CartSettings } from '../settings.js';
import type { Order, OrderStatus } from './order.js';

const successors: Record<OrderStatus, readonly OrderStatus[]> = {
  OPEN: ['PAID', 'CANCELLED', 'CLOSED'],
  PAID: ['FULFILLED', 'CANCELLED'],
  FULFILLED: [],
  CANCELLED: [],
  CLOSED: [],
};

export function mayBecome({ status }: Order, next: OrderStatus): boolean {
  return successors[status].includes(next);
}

/** A payment counts whatever followed it, since a webhook may be delivered again days later. */
export function hasBeen({ status, purchaseTime }: Order, past: OrderStatus): boolean {
  return past === 'PAID' ? purchaseTime !== null : status === past;
}

export function isFinal(status: OrderStatus): boolean {
  return successors[status].length === 0;
}

export function returnsStock(status: OrderStatus): boolean {
  return status === 'CANCELLED' || status === 'CLOSED';
}

export function paymentDeadline({ createTime }: Order, settings: CartSettings): Date {
  return new Date(+createTime + settings.PANNIER_UNPAID_ORDER_SECONDS * 1000);
}
