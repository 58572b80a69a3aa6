import {
  type Connection,
  cursorScope,
  decodeCursor,
  encodeCursor,
  readPageSize,
  refuse,
  toConnection,
} from '@pannier/graphql-server';
import { z } from 'zod';
import type { Context } from '../context.js';
import type { Order, OrderStatus } from './order.js';
import { selectNewestOrders } from './store.js';

interface OrderListing {
  first?: number | null;
  after?: string | null;
  status?: OrderStatus | null;
}

const cursorKey = z.tuple([z.int().positive()]);

export async function listOrders(
  { caller: { identity, shop }, sql }: Context,
  { first, after, status }: OrderListing,
): Promise<Connection<Order>> {
  if (identity.role !== 'customer' && identity.role !== 'admin') {
    throw refuse(
      identity.role === 'guest' ? 'UNAUTHENTICATED' : 'FORBIDDEN',
      'Only a customer or an admin may list orders.',
    );
  }
  const size = readPageSize(first);
  const scope = cursorScope(shop.id, 'orders');
  const filter = {
    shopId: shop.id,
    customerId: identity.role === 'customer' ? identity.subject : undefined,
    status: status ?? undefined,
    beforePosition: after == null ? undefined : decodeCursor(scope, after, cursorKey)[0],
  };
  return toConnection(await selectNewestOrders(sql, filter, size + 1), {
    size,
    hasPreviousPage: after != null,
    cursorOf: (order) => encodeCursor(scope, [order.position]),
  });
}
