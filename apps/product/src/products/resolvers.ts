import { refuseField, selectedEntityFields, selectedFields } from '@pannier/graphql-server';
import type { Resolvers } from '../generated/resolvers.js';
import { findSkusOf } from '../skus/find-skus.js';
import { deleteProduct, deleteProducts, setProductsHidden } from './change-products.js';
import { categoryIdOf, fieldsBehind, thumbnailOf } from './fields.js';
import { findProduct, findProductByHandle } from './find-product.js';
import { saveProduct } from './save-product.js';
import { versionOf } from './version.js';

export const resolvers = {
  Query: {
    product: (_root, { id }, context, info) =>
      findProduct(context, id, fieldsBehind(selectedFields(info))),
    productByHandle: (_root, { handle }, context, info) =>
      findProductByHandle(context, handle, fieldsBehind(selectedFields(info))),
  },
  Mutation: {
    saveProduct: async (_root, { input }, context, info) =>
      findProduct(context, await saveProduct(context, input), fieldsBehind(selectedFields(info))),
    deleteProduct: (_root, { id }, context) => deleteProduct(context, id),
    deleteProducts: (_root, { ids }, context) => deleteProducts(context, ids),
    setProductsHidden: (_root, { ids, hidden }, context) => setProductsHidden(context, ids, hidden),
  },
  Product: {
    __resolveReference: ({ id }, context, info) =>
      findProduct(context, id, fieldsBehind(selectedEntityFields(info, 'Product'))),
    thumbnail: thumbnailOf,
    categoryId: categoryIdOf,
    // Made from the very objects that answer the other fields, however old a cache has let them get.
    version: async (product, _arguments, context) =>
      context.caller.identity.role === 'admin'
        ? versionOf(product, await findSkusOf(context, product))
        : null,
    images({ images }, { limit }) {
      if (limit < 0) throw refuseField('limit', 'is negative');
      return limit ? images.slice(0, limit) : images;
    },
  },
} satisfies Resolvers;
