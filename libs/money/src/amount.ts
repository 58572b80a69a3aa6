import { GraphQLError } from 'graphql';
import type { Currency } from './currency.js';

/**
 * A whole number of the currency's smallest unit: 26.99 USD is 2699. It has at most 15 digits, so
 * arithmetic on it is exact, and so is the JSON number that carries it to a client.
 */
export type Amount = number;

const MAX_DIGITS = 15;
export const MAX_AMOUNT: Amount = 10 ** MAX_DIGITS - 1;

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;
const MAX_TEXT_LENGTH = 64;

export class AmountError extends GraphQLError {
  constructor(message: string) {
    super(message, { extensions: { code: 'BAD_USER_INPUT' } });
  }
}

export function splitDecimal(
  text: string,
): Record<'sign' | 'whole' | 'fraction' | 'exponent', string> {
  const match = text.length <= MAX_TEXT_LENGTH ? DECIMAL.exec(text) : null;
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = match ?? [];
  if (whole === '' && fraction === '') {
    throw new AmountError(`"${text.slice(0, MAX_TEXT_LENGTH)}" is not an amount, such as 26.99.`);
  }
  return { sign, whole, fraction, exponent };
}

/** Reads a decimal such as `26.99` or `"26.99"`. It never rounds: a finer amount is refused. */
export function parseAmount(value: string | number, { code, decimals }: Currency): Amount {
  const text = String(value);
  const { sign, whole, fraction, exponent } = splitDecimal(text);
  const digits = whole + fraction;
  const end = Math.max(0, whole.length + Number(exponent) + decimals);
  if (/[1-9]/.test(digits.slice(end))) {
    throw new AmountError(`The amount ${text} has too many decimals: ${code} has ${decimals}.`);
  }
  const size = Number(digits.slice(0, end).padEnd(end, '0'));
  if (size > MAX_AMOUNT) {
    throw new AmountError(`The amount ${text} has more than ${MAX_DIGITS} digits in ${code}.`);
  }
  return sign === '-' && size > 0 ? -size : size;
}

/** The number that prints as exactly this amount. It is for output, never for arithmetic. */
export function amountToNumber(amount: Amount, { decimals }: Currency): number {
  return amount / 10 ** decimals;
}

/** Plain decimal text with all of the currency's decimals, such as `12.50`. */
export function formatAmount(amount: Amount, { decimals }: Currency): string {
  const digits = String(Math.abs(amount)).padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  const fraction = decimals === 0 ? '' : `.${digits.slice(point)}`;
  return `${amount < 0 ? '-' : ''}${digits.slice(0, point)}${fraction}`;
}

/** The price of a whole number of units. */
export function multiplyAmount(amount: Amount, quantity: number): Amount {
  return checkTotal(amount * quantity);
}

export function sumAmounts(amounts: Iterable<Amount>): Amount {
  let total = 0;
  for (const amount of amounts) total = checkTotal(total + amount);
  return total;
}

/** A result can only be inexact beyond 2^53, which is well past the limit. */
function checkTotal(total: number): Amount {
  if (Math.abs(total) > MAX_AMOUNT) {
    throw new AmountError(`The total would have more than ${MAX_DIGITS} digits.`);
  }
  return total;
}
