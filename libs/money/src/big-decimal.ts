import { GraphQLScalarType, Kind } from 'graphql';
import { type Amount, AmountError, parseAmount, splitDecimal } from './amount.js';
import type { Currency } from './currency.js';

const WRONG_TYPE = 'An amount must be a number or a string, such as 26.99 or "26.99".';

/** A decimal as a client wrote it, before its currency is known. */
export class WrittenAmount {
  constructor(private readonly text: string) {
    splitDecimal(text);
  }

  in(currency: Currency): Amount {
    return parseAmount(this.text, currency);
  }
}

/** It takes a number or a string, and sends the number that it is given. */
export const bigDecimalScalar = new GraphQLScalarType<WrittenAmount, number>({
  name: 'BigDecimal',
  parseValue(value) {
    if (typeof value !== 'number' && typeof value !== 'string') throw new AmountError(WRONG_TYPE);
    return new WrittenAmount(String(value));
  },
  parseLiteral(node) {
    if (node.kind !== Kind.INT && node.kind !== Kind.FLOAT && node.kind !== Kind.STRING) {
      throw new AmountError(WRONG_TYPE);
    }
    return new WrittenAmount(node.value);
  },
});
