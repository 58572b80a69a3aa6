import type { Resolvers } from '../generated/resolvers.js';
import { cancelOrder, fulfillOrder, markOrderPaid } from './change-status.js';
import { checkout } from './checkout.js';
import { findOrder, requireOrder } from './find-order.js';
import { listOrders } from './list-orders.js';
import { lineTotal, type Order, orderTotals } from './order.js';

export const resolvers = {
  Query: {
    order: (_root, { id }, context) => findOrder(context, id),
    orders: (_root, args, context) => listOrders(context, args),
  },
  Mutation: {
    checkout: (_root, { input }, context) => checkout(context, input),
    cancelOrder: (_root, { id }, context) => cancelOrder(context, id),
    markOrderPaid: (_root, { id }, context) => markOrderPaid(context, id),
    fulfillOrder: (_root, { id, tracking }, context) => fulfillOrder(context, id, tracking),
  },
  Subscription: {
    orderChanged: {
      subscribe: async (_root, { orderId }, context) =>
        context.service.orderFeed.follow(await requireOrder(context, orderId)),
      resolve: (order: Order) => order,
    },
  },
  Order: {
    __resolveReference: ({ id }, context) => findOrder(context, id),
    price: (order) => orderTotals(order).total,
  },
  OrderLine: {
    total: (line) => lineTotal(line),
    product: ({ productId }) => ({ id: productId }),
  },
} satisfies Resolvers;
