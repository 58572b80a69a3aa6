import { refuseField, selectedEntityFields, selectedFields } from '@pannier/graphql-server';
import type { Resolvers } from '../generated/resolvers.js';
import { deleteProduct } from './delete-product.js';
import { categoryIdOf, fieldsBehind, thumbnailOf } from './fields.js';
import { findProduct, findProductByHandle } from './find-product.js';
import { saveProduct } from './save-product.js';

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
  },
  Product: {
    __resolveReference: ({ id }, context, info) =>
      findProduct(context, id, fieldsBehind(selectedEntityFields(info, 'Product'))),
    thumbnail: thumbnailOf,
    categoryId: categoryIdOf,
    images({ images }, { limit }) {
      if (limit < 0) throw refuseField('limit', 'is negative');
      return limit ? images.slice(0, limit) : images;
    },
  },
} satisfies Resolvers;
