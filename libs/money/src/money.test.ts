import fc from 'fast-check';
import { parseValue } from 'graphql';
import { describe, expect, it } from 'vitest';
import {
  amountToNumber,
  bigDecimalScalar as scalar,
  formatAmount,
  getCurrency,
  MAX_AMOUNT,
  multiplyAmount,
  parseAmount,
  sumAmounts,
} from './index.js';

const [USD, JPY, KWD] = ['USD', 'JPY', 'KWD'].map(getCurrency);
const amounts = fc.integer({ min: -MAX_AMOUNT, max: MAX_AMOUNT });

describe('a currency', () => {
  it('has the decimals of ISO 4217', () => {
    expect(['USD', 'JPY', 'KWD', 'IQD', 'HUF'].map((code) => getCurrency(code).decimals)).toEqual([
      2, 0, 3, 3, 2,
    ]);
  });

  it('must exist', () => {
    expect(() => getCurrency('XYZ')).toThrow('"XYZ" is not an ISO 4217 currency code');
  });
});

describe('an amount', () => {
  it.each([
    [26.99, USD, 2699],
    ['26.99', USD, 2699],
    ['1.500', USD, 150],
    ['.5', USD, 50],
    ['-0.00', USD, 0],
    ['-3', USD, -300],
    ['1e3', JPY, 1000],
    ['125E-3', KWD, 125],
    ['9999999999999.99', USD, MAX_AMOUNT],
  ])('is read from %j', (value, currency, expected) => {
    expect(parseAmount(value, currency)).toBe(expected);
  });

  it.each([
    ['1.999', USD, 'too many decimals: USD has 2'],
    [0.1 + 0.2, USD, 'too many decimals'],
    [1e-7, KWD, 'too many decimals'],
    ['0.5', JPY, 'JPY has 0'],
    ['10000000000000', USD, 'more than 15 digits'],
    ['1e999', USD, 'more than 15 digits'],
    ['', USD, 'not an amount'],
    ['.', USD, 'not an amount'],
    ['1,5', USD, 'not an amount'],
    [NaN, USD, 'not an amount'],
  ])('is never guessed from %j', (value, currency, message) => {
    expect(() => parseAmount(value, currency)).toThrow(message);
  });

  it('comes back unchanged from text and from JSON', () => {
    const roundTrip = fc.property(amounts, fc.constantFrom(USD, JPY, KWD), (amount, currency) => {
      expect(parseAmount(formatAmount(amount, currency), currency)).toBe(amount);
      expect(parseAmount(JSON.stringify(amountToNumber(amount, currency)), currency)).toBe(amount);
    });
    fc.assert(roundTrip, { seed: 1, numRuns: 5000 });
  });

  it('multiplies exactly or not at all', () => {
    const exact = fc.property(
      fc.maxSafeNat(),
      fc.integer({ min: 1, max: 999 }),
      (seed, quantity) => {
        const amount = seed % 1e13;
        const product = BigInt(amount) * BigInt(quantity);
        if (product > MAX_AMOUNT)
          expect(() => multiplyAmount(amount, quantity)).toThrow('15 digits');
        else expect(BigInt(multiplyAmount(amount, quantity))).toBe(product);
      },
    );
    fc.assert(exact, { seed: 2, numRuns: 1000 });
  });

  it('adds up exactly or not at all', () => {
    expect(amountToNumber(sumAmounts([10, 20]), USD)).toBe(0.3);
    expect(() => sumAmounts([MAX_AMOUNT, 1])).toThrow('15 digits');
  });
});

describe('BigDecimal', () => {
  it('takes numbers and strings, in whichever currency', () => {
    expect(
      ['5', '5.0', '"5"'].map((text) => scalar.parseLiteral(parseValue(text)).in(USD)),
    ).toEqual([500, 500, 500]);
    expect([5, '5'].map((sent) => scalar.parseValue(sent).in(JPY))).toEqual([5, 5]);
  });

  it('calls anything else bad input', () => {
    const badInput = expect.objectContaining({ extensions: { code: 'BAD_USER_INPUT' } });
    expect(() => scalar.parseValue(true)).toThrow(badInput);
    expect(() => scalar.parseValue('five')).toThrow(badInput);
    expect(() => scalar.parseLiteral(parseValue('[1]'))).toThrow(badInput);
  });
});
