import { GraphQLScalarType, Kind } from 'graphql';
import { type Amount, AmountError, amountToNumber, parseAmount } from './amount.js';
import type { Currency } from './currency.js';

const WRONG_TYPE = 'An amount must be a number or a string, such as 26.99 or "26.99".';

/** Clients see decimals; resolvers take and give an `Amount`. */
export function createBigDecimalScalar(currency: Currency): GraphQLScalarType<Amount, number> {
  return new GraphQLScalarType({
    name: 'BigDecimal',
    serialize(value) {
      if (typeof value !== 'number' || !Number.isSafeInteger(value)) {
        throw new TypeError(`BigDecimal needs whole minor units, but got ${String(value)}.`);
      }
      return amountToNumber(value, currency);
    },
    parseValue(value) {
      if (typeof value !== 'number' && typeof value !== 'string') throw new AmountError(WRONG_TYPE);
      return parseAmount(value, currency);
    },
    parseLiteral(node) {
      if (node.kind !== Kind.INT && node.kind !== Kind.FLOAT && node.kind !== Kind.STRING) {
        throw new AmountError(WRONG_TYPE);
      }
      return parseAmount(node.value, currency);
    },
  });
}
