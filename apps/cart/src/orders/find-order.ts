import { refuseUnknown } from '@pannier/graphql-server';
import { requireAccess } from '../access.js';
import type { Context } from '../context.js';
import { loadById } from '../loaders.js';
import type { Order } from './order.js';
import { ordersTable } from './store.js';

const loadOrder = loadById<Order>(ordersTable);

/** Every way to an order by its id leads through here, so that none skips the access rule. */
export async function findOrder(context: Context, id: string): Promise<Order | null> {
  const order = await loadOrder(context, id);
  if (order) requireAccess(context.caller.identity, order, 'order');
  return order;
}

export async function requireOrder(context: Context, id: string): Promise<Order> {
  const order = await findOrder(context, id);
  if (!order) throw refuseUnknown('order', id);
  return order;
}
