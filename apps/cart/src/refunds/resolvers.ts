import type { Resolvers } from '../generated/resolvers.js';
import { loadOfOrder } from '../loaders.js';
import { refundOrder } from './refund-order.js';
import type { Refund } from './refund.js';
import { refundsTable } from './store.js';

const loadRefunds = loadOfOrder<Refund>(refundsTable);

export const resolvers = {
  Mutation: {
    refundOrder: (_root, { input }, context) => refundOrder(context, input),
  },
  Order: {
    refunds: ({ id }, _args, context) => loadRefunds(context, id),
  },
  Refund: {
    failure: ({ failure }, _args, { caller }) =>
      caller.identity.role === 'admin' ? failure : null,
  },
} satisfies Resolvers;
