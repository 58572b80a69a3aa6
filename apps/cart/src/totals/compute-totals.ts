import { type Amount, roundAmount, shareAmount, sumAmounts } from '@pannier/money';

export interface Line {
  readonly total: Amount;
  readonly taxClass: string;
}

export interface Reduction {
  readonly percent: number | null;
  readonly amount: Amount | null;
  readonly freeShipping: boolean;
}

export interface Tax {
  readonly name: string;
  readonly percent: number;
  readonly taxClass: string;
  readonly onShipping: boolean;
}

export interface Charges {
  readonly reduction: Reduction | null;
  readonly shipping: Amount;
  /** Those of the order's place. */
  readonly taxes: readonly Tax[];
  readonly taxIncluded: boolean;
}

export interface Totals {
  readonly subTotal: Amount;
  readonly discount: Amount;
  readonly shipping: Amount;
  readonly tax: Amount;
  readonly taxIncluded: boolean;
  readonly taxLines: readonly (Pick<Tax, 'name' | 'percent'> & { readonly amount: Amount })[];
  readonly total: Amount;
}

/** One line's part of the totals. What the lines leave of the tax is the shipping's. */
export interface Shares {
  readonly discount: Amount;
  readonly tax: Amount;
}

export interface Bill {
  readonly totals: Totals;
  readonly shares: readonly Shares[];
}

/** A percent has at most four decimals, so it is a whole number of these. */
const MILLION = 1_000_000n;

/** The cart shows what this gives and checkout stores it, so the two cannot differ. */
export function computeTotals(lines: readonly Line[], charges: Charges): Bill {
  const weights = lines.map(({ total }) => total);
  const discount = computeDiscount(sumAmounts(weights), charges.reduction);
  const inOrder = addUp(lines, shareAmount(discount, weights), charges);
  const classes = [...new Set(lines.map(({ taxClass }) => taxClass))].sort();
  if (discount === 0 || classes.length === 1) return inOrder;

  // A tied cent goes to the earlier line, unless the order of the lines would then decide a tax.
  const rankOf = (index: number): number => classes.indexOf((lines[index] as Line).taxClass);
  const discounts = shareAmount(discount, weights, (one, other) => rankOf(one) - rankOf(other));
  const byClass = addUp(lines, discounts, charges);
  const isSameTax = byClass.totals.taxLines.every(
    ({ amount }, index) => amount === inOrder.totals.taxLines[index]?.amount,
  );
  return isSameTax ? inOrder : byClass;
}

export function computeDiscount(subTotal: Amount, reduction: Reduction | null): Amount {
  if (reduction?.percent == null) return Math.min(reduction?.amount ?? 0, subTotal);
  return roundAmount(BigInt(subTotal) * toMillionths(reduction.percent), MILLION);
}

function addUp(lines: readonly Line[], discounts: readonly Amount[], charges: Charges): Bill {
  const { taxes, taxIncluded } = charges;
  const shipping = charges.reduction?.freeShipping ? 0 : charges.shipping;
  const parts = lines.map(({ total, taxClass }, index) => ({
    discount: discounts[index] as Amount,
    amount: total - (discounts[index] as Amount),
    taxes: taxes.filter((tax) => tax.taxClass === taxClass),
    tax: 0,
  }));
  const onShipping = taxes.filter((tax) => tax.onShipping && shipping > 0);
  parts.push({ discount: 0, amount: shipping, taxes: onShipping, tax: 0 });

  const taxLines = taxes.flatMap((tax) => {
    const taxed = parts.filter((part) => part.taxes.includes(tax));
    if (taxed.length === 0) return [];
    const shares = levy(tax, taxed, taxIncluded);
    for (const [index, part] of taxed.entries()) part.tax += shares[index] as Amount;
    return { name: tax.name, percent: tax.percent, amount: sumAmounts(shares) };
  });

  const subTotal = sumAmounts(lines.map(({ total }) => total));
  const discount = sumAmounts(discounts);
  const tax = sumAmounts(taxLines.map(({ amount }) => amount));
  const total = sumAmounts([subTotal - discount, shipping, taxIncluded ? 0 : tax]);
  return {
    totals: { subTotal, discount, shipping, tax, taxIncluded, taxLines, total },
    shares: parts.slice(0, -1).map((part) => ({ discount: part.discount, tax: part.tax })),
  };
}

/** Works out one rate exactly for all that it taxes, rounds once, and gives each part's share. */
function levy(
  { percent }: Tax,
  parts: readonly { amount: Amount; taxes: readonly Tax[] }[],
  isIncluded: boolean,
): Amount[] {
  const divisors = parts.map(({ taxes }) =>
    isIncluded ? taxes.reduce((sum, tax) => sum + toMillionths(tax.percent), MILLION) : MILLION,
  );
  const common = [...new Set(divisors)].reduce((product, divisor) => product * divisor);
  const exact = parts.map(
    ({ amount }, index) =>
      (BigInt(amount) * toMillionths(percent) * common) / (divisors[index] as bigint),
  );
  const sum = exact.reduce((all, one) => all + one);
  return shareAmount(roundAmount(sum, common), exact);
}

function toMillionths(percent: number): bigint {
  return BigInt(Math.round(percent * 10_000));
}
