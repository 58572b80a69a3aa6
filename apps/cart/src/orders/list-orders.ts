import { checkInput, type Connection, refuse, trimmedText } from '@pannier/graphql-server';
import { type RawBuilder, sql } from 'kysely';
import type { Context } from '../context.js';
import { listNewest, type Paging } from '../list-newest.js';
import type { Sql } from '../sql.js';
import type { Order, OrderStatus } from './order.js';
import { orderColumns } from './store.js';

interface OrderFilter {
  shopId: string;
  customerId: string | undefined;
  status: OrderStatus | undefined;
  search: string;
  beforePosition: number;
}

export function listOrders(
  { caller, sql: database }: Context,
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
    selectNewestOrders(database, { ...filter, beforePosition }, limit),
  );
}

/** The planner is not shown the limit, or it would sort all of a shop that it takes for a small one. */
async function selectNewestOrders(
  database: Sql,
  { shopId, customerId, status, search, beforePosition }: OrderFilter,
  limit: number,
): Promise<Order[]> {
  const { rows } = await sql<Order>`
    select ${orderColumns} from orders
    where shop_id = ${shopId} and position < ${beforePosition}
      ${customerId === undefined ? sql`` : sql`and customer_id = ${customerId}`}
      ${status === undefined ? sql`` : sql`and status = ${status}`}
      ${matching(search)}
    order by position desc limit (select ${limit}::integer)
  `.execute(database);
  return rows;
}

function matching(search: string): RawBuilder<unknown> {
  if (search === '') return sql``;
  if (/^#?\d{1,9}$/.test(search)) return sql`and number = ${Number(search.replace('#', ''))}`;
  const patterns = search.split(/\s+/).map((word) => `%${word.replace(/[\\%_]/g, '\\$&')}%`);
  return sql`and concat_ws(' ', user_name, shipping_address ->> 'name', email) ilike all(${patterns})`;
}
