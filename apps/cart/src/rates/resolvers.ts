import { requireAdmin } from '@pannier/graphql-server';
import { listCountries, listRegions } from '../addresses/places.js';
import type { Context } from '../context.js';
import type { Resolvers } from '../generated/resolvers.js';
import { deleteRecord, saveRecord } from '../records.js';
import { type Rates, shippingRates, shipsTo, taxRates } from './rates.js';
import { loadRates, saveSettings } from './store.js';

/** Their post needs a state or a province. */
const USUALLY_WITH_REGION = ['AU', 'BR', 'CA', 'CN', 'IN', 'IT', 'JP', 'MX', 'US'];

export const resolvers = {
  Query: {
    checkoutSettings: (_root, _args, context) => loadRates(context),
    shippingRates: async (_root, _args, context) => (await loadAsAdmin(context)).shippingRates,
    taxRates: async (_root, _args, context) => (await loadAsAdmin(context)).taxRates,
  },
  Mutation: {
    async saveCheckoutSettings(_root, { input }, context) {
      await saveSettings(context, input);
      return { id: context.caller.shop.id };
    },
    saveShippingRate: (_root, { input }, context) => saveRecord(context, shippingRates, input),
    deleteShippingRate: (_root, { id }, context) => deleteRecord(context, shippingRates, id),
    saveTaxRate: (_root, { input }, context) => saveRecord(context, taxRates, input),
    deleteTaxRate: (_root, { id }, context) => deleteRecord(context, taxRates, id),
  },
  Shop: {
    __resolveReference: ({ id }, { caller }) => (id === caller.shop.id ? { id } : null),
    checkoutSettings: (_shop, _args, context) => loadRates(context),
  },
  CheckoutSettings: {
    hasShippingRates: (rates) => rates.shippingRates.length > 0,
    countries({ shippingRates: shipping, taxRates: taxes }) {
      const taxed = taxes.flatMap(({ country, region }) => (region === null ? [] : country));
      const withRegion = new Set([...USUALLY_WITH_REGION, ...taxed]);
      return listCountries()
        .filter(({ code }) => shipping.length === 0 || shipping.some((rate) => shipsTo(rate, code)))
        .map(({ code, name }) => ({
          code,
          name,
          regions: withRegion.has(code) ? listRegions(code) : [],
        }));
    },
  },
} satisfies Resolvers;

function loadAsAdmin(context: Context): Promise<Rates> {
  requireAdmin(context.caller.identity, 'list the rates');
  return loadRates(context);
}
