import { checkInput, type Connection, refuse, trimmedText } from '@pannier/graphql-server';
import type { Context } from '../context.js';
import { listNewest, type Paging } from '../list-newest.js';
import type { Order, OrderStatus } from './order.js';
import { selectNewestOrders } from './store.js';

export function listOrders(
  { caller, sql }: Context,
  listing: Paging & { readonly status?: OrderStatus | null; readonly search?: string | null },
): Promise<Connection<Order>> {
  const { identity, shop } = caller;
  if (identity.role !== 'customer' && identity.role !== 'admin') {
    throw refuse(
      identity.role === 'guest' ? 'UNAUTHENTICATED' : 'FORBIDDEN',
      'Only a customer or an admin may list orders.',
    );
  }
  const filter = {
    shopId: shop.id,
    customerId: identity.role === 'customer' ? identity.subject : undefined,
    status: listing.status ?? undefined,
    search: checkInput(trimmedText(300), listing.search ?? '', 'search'),
  };
  return listNewest(caller, 'orders', listing, (beforePosition, limit) =>
    selectNewestOrders(sql, { ...filter, beforePosition }, limit),
  );
}
