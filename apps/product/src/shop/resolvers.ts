import { createBigDecimalScalar, type Currency } from '@pannier/money';
import type { Resolvers } from '../generated/resolvers.js';

export function createShopResolvers(name: string, currency: Currency): Resolvers {
  return {
    BigDecimal: createBigDecimalScalar(currency),
    Query: { shop: () => ({ name, currency: currency.code }) },
  };
}
