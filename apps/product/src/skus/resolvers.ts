import { readPageSize, refuseUnknown, requireAdmin, selectedFields } from '@pannier/graphql-server';
import type { Resolvers } from '../generated/resolvers.js';
import { fieldsBehind } from '../products/fields.js';
import { findProduct } from '../products/find-product.js';
import { findSku, findSkusOf, isAvailable } from './find-skus.js';
import { setStock } from './set-stock.js';
import { readLowStock } from './store.js';

export const resolvers = {
  Query: {
    lowStock(_root, { threshold, first }, context) {
      requireAdmin(context.caller.identity, 'list low stock');
      return readLowStock(context, threshold ?? 5, readPageSize(first));
    },
  },
  Mutation: {
    async setStock(_root, { skuId, stock }, context) {
      await setStock(context, skuId, stock);
      return findSku(context, skuId);
    },
  },
  Product: {
    skus: (product, _arguments, context) => findSkusOf(context, product),
  },
  Sku: {
    __resolveReference: ({ id }, context) => findSku(context, id),
    available: isAvailable,
    held: ({ held }, _arguments, { caller }) => (caller.identity.role === 'admin' ? held : null),
    async product({ productId }, _arguments, context, info) {
      const product = await findProduct(context, productId, fieldsBehind(selectedFields(info)));
      // It was deleted or hidden in the moment since its SKU was read.
      if (product === null) throw refuseUnknown('product', productId);
      return product;
    },
  },
} satisfies Resolvers;
