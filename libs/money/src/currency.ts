export interface Currency {
  /** The ISO 4217 code. */
  readonly code: string;
  /** How many digits follow the decimal point. */
  readonly decimals: number;
}

/**
 * The ISO 4217 currencies that do not have two decimals. `Intl` is no substitute: it follows
 * everyday usage, which changes between Node releases, and stored amounts must keep their scale.
 */
const codesByDecimals = new Map([
  [0, 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF'.split(' ')],
  [3, 'BHD IQD JOD KWD LYD OMR TND'.split(' ')],
  [4, 'CLF UYW'.split(' ')],
]);

/** For a code that is known to be good, also where `Intl` lacks it, as a browser's may. */
export function decimalsOf(code: string): number {
  return [...codesByDecimals].find(([, codes]) => codes.includes(code))?.[0] ?? 2;
}

let currencies: ReadonlyMap<string, Currency> | undefined;

function findCurrency(code: string): Currency | undefined {
  currencies ??= new Map(
    Intl.supportedValuesOf('currency').map((known) => [
      known,
      { code: known, decimals: decimalsOf(known) },
    ]),
  );
  return currencies.get(code);
}

export function isCurrencyCode(code: string): boolean {
  return findCurrency(code) !== undefined;
}

export function getCurrency(code: string): Currency {
  const currency = findCurrency(code);
  if (currency) return currency;
  throw new RangeError(`"${code}" is not an ISO 4217 currency code, such as "USD" or "JPY".`);
}
