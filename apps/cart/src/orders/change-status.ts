import { refuse, requireAdmin } from '@pannier/graphql-server';
import { fulfillReservations } from '../catalog/stock.js';
import type { Context } from '../context.js';
import { requireOrder } from './find-order.js';
import { hasBeen, mayBecome } from './lifecycle.js';
import type { Order, OrderStatus } from './order.js';
import { returnStock } from './releases.js';
import { updateStatus } from './store.js';

export function markOrderPaid(context: Context, id: string): Promise<Order> {
  requireAdmin(context.caller.identity, 'mark an order as paid');
  return changeStatus(context, id, 'PAID');
}

export async function fulfillOrder(context: Context, id: string): Promise<Order> {
  requireAdmin(context.caller.identity, 'fulfil an order');
  const order = await changeStatus(context, id, 'FULFILLED');
  await fulfillReservations(context.service.productService, order.shopId, [id]).catch(() => {
    // The order is fulfilled all the same, and a job reports it until that works.
  });
  return order;
}

export async function cancelOrder(context: Context, id: string): Promise<Order> {
  const { sql, service, caller } = context;
  const order = await changeStatus(context, id, 'CANCELLED');
  await returnStock(sql, service.productService, order, caller).catch(() => {
    // The order is cancelled all the same. Its release is on record, and a job will send it.
  });
  return order;
}

/** Whoever loses a race is judged again by the status that won. */
async function changeStatus(context: Context, id: string, next: OrderStatus): Promise<Order> {
  const order = await requireOrder(context, id);
  if (hasBeen(order, next)) return order;
  if (!mayBecome(order, next)) {
    throw refuse('INVALID_STATE', `This order is ${order.status}, so it cannot become ${next}.`, {
      status: order.status,
    });
  }
  if (order.status === 'PAID') requireAdmin(context.caller.identity, 'change a paid order');
  return (await updateStatus(context.sql, order, next)) ?? changeStatus(context, id, next);
}
