import { requireAdmin } from '@pannier/graphql-server';
import { loadProfile } from '../catalog/load-profile.js';
import type { Resolvers } from '../generated/resolvers.js';
import { loadOfOrder } from '../loaders.js';
import { paymentDeadline } from '../orders/lifecycle.js';
import { type Payment, TEST_PROVIDER } from './payment.js';
import { chooseProvider, isPayable, startPayment } from './start-payment.js';
import { paymentsTable } from './store.js';

const loadPayments = loadOfOrder<Payment>(paymentsTable);

export const resolvers = {
  Query: {
    async paymentProvider(_root, _args, context) {
      requireAdmin(context.caller.identity, 'see the payment provider');
      return chooseProvider(context, await loadProfile(context)) ?? null;
    },
  },
  Mutation: {
    startPayment: (_root, { orderId }, context) => startPayment(context, orderId),
  },
  Order: {
    payments: ({ id }, _args, context) => loadPayments(context, id),
    payable: (order, _args, context) => isPayable(context, order),
    paymentDeadline: (order, _args, { service }) =>
      order.status === 'OPEN' ? paymentDeadline(order, service.settings) : null,
  },
  Payment: {
    url: ({ status, processing, url }) => (status === 'PENDING' && !processing ? url : null),
    processing: ({ status, processing }) => status === 'PENDING' && processing,
    test: ({ provider }) => provider === TEST_PROVIDER,
  },
} satisfies Resolvers;
