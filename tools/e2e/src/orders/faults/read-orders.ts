import type { Merchant, Order } from '../../carts/testing/index.js';

export type Units = Order['orderLines'][number];

export interface OrderRefund {
  id: string;
  status: 'PENDING' | 'SUCCEEDED' | 'FAILED';
  reason: 'REQUESTED' | 'CANCELLED' | 'UNWANTED';
  amount: number;
  shipping: boolean;
  lines: Units[];
}

export interface FullOrder extends Order {
  number: number;
  purchaseTime: string | null;
  discountCode: string | null;
  refunded: number;
  payments: { status: string; reference: string | null }[];
  refunds: OrderRefund[];
}

const ORDER = `{
  id number status price purchaseTime discountCode refunded orderLines { skuId quantity }
  payments { status reference }
  refunds { id status reason amount shipping lines { skuId quantity } }
}`;

export function readOrder(merchant: Merchant, id: string): Promise<FullOrder> {
  return merchant.ask(`query ($id: ID!) { order(id: $id) ${ORDER} }`, { id });
}

/** Newest first. */
export async function readAllOrders(merchant: Merchant, after?: string): Promise<FullOrder[]> {
  const { nodes, pageInfo } = await merchant.ask<{
    nodes: FullOrder[];
    pageInfo: { hasNextPage: boolean; endCursor: string };
  }>(
    `query ($after: String) {
      orders(first: 100, after: $after) { nodes ${ORDER} pageInfo { hasNextPage endCursor } }
    }`,
    { after },
  );
  if (!pageInfo.hasNextPage) return nodes;
  return [...nodes, ...(await readAllOrders(merchant, pageInfo.endCursor))];
}
