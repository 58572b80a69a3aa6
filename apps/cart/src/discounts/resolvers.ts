import { requireAdmin } from '@pannier/graphql-server';
import type { Resolvers } from '../generated/resolvers.js';
import { listNewest } from '../list-newest.js';
import { deleteRecord } from '../records.js';
import { discounts } from './discount.js';
import { saveDiscount, selectNewestDiscounts } from './store.js';

export const resolvers = {
  Query: {
    discounts(_root, paging, { caller, sql }) {
      requireAdmin(caller.identity, 'list the discounts');
      return listNewest(caller, 'discounts', paging, (before, limit) =>
        selectNewestDiscounts(sql, caller.shop.id, before, limit),
      );
    },
  },
  Mutation: {
    saveDiscount: (_root, { input }, context) => saveDiscount(context, input),
    deleteDiscount: (_root, { id }, context) => deleteRecord(context, discounts, id),
  },
} satisfies Resolvers;
