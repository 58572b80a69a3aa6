import { requireAdmin, requireOperator } from '@pannier/graphql-server';
import type { Resolvers } from '../generated/resolvers.js';
import { createShop, updateShop } from './change-shop.js';
import { listShops } from './list-shops.js';

export const resolvers = {
  Query: {
    shop: (_root, _arguments, { service, shopId }) => service.shops.require(shopId),
    shops: (_root, listing, context) => listShops(context, listing),
  },
  Mutation: {
    async createShop(_root, { input }, { service, database, caller }) {
      requireOperator(caller.identity, 'create a shop');
      return service.shops.record(await createShop(database, input));
    },
    async updateShop(_root, { input }, context) {
      const { service, caller, shopId } = context;
      requireAdmin(caller.identity, 'change the shop');
      const reserved = Object.keys(input).find(
        (field) => field !== 'name' && (field !== 'closed' || input.closed !== null),
      );
      if (reserved) requireOperator(caller.identity, `set a shop's "${reserved}"`);
      return service.shops.record(
        await service.withConnection(shopId, () => updateShop(context, input)),
      );
    },
  },
  Shop: {
    __resolveReference: ({ id }, { service, shopId }) =>
      id === shopId ? service.shops.require(id) : null,
    handle: ({ id }) => id,
    currency: ({ currency }) => currency.code,
    domains: ({ domains }) => [...domains],
    stripeAccount: ({ stripeAccount }, _arguments, { caller }) =>
      caller.identity.role === 'admin' ? stripeAccount : null,
  },
} satisfies Resolvers;
