import { refuse } from '@pannier/graphql-server';
import type { GraphQLError } from 'graphql';

interface Shortage {
  title: string;
  skuId: string;
  code: string;
  stock: number;
  quantity: number;
}

/** Names the SKU by its id, and by its code where it has one. */
export function refuseShortage({ title, skuId, code, stock, quantity }: Shortage): GraphQLError {
  const available = Math.max(stock, 0);
  const sku = code === '' ? `SKU ${skuId}` : `SKU "${code}", ${skuId}`;
  const message = `"${title}" (${sku}) has ${available} in stock, which is fewer than ${quantity}.`;
  return refuse('OUT_OF_STOCK', message, { skuId, available });
}
