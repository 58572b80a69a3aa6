import type { Amount } from '@pannier/money';
import type { Field } from '../rows/fields.js';
import type { Row } from '../rows/row.js';
import type { SkuDraft } from './draft.js';
import { ifPresent, readFlag } from './read-fields.js';

export type Prices = Pick<SkuDraft, 'price' | 'compareAtPrice'>;

interface PriceRules {
  /** For a platform that writes 0 where there is no sale. */
  readonly zeroIsNone?: boolean;
  /** The product's row, whose prices hold for a row that has none. */
  readonly head?: Row;
}

/** With a sale price, that is what a shopper pays, and the regular one is shown struck out. */
export function readPrices(row: Row, { zeroIsNone = false, head = row }: PriceRules = {}): Prices {
  const priced = row.text('price') === '' ? head : row;
  const optional = (field: Field): Amount | undefined => {
    const amount = row.amount(field);
    if (!zeroIsNone) return amount;
    return amount || (priced === row ? 0 : priced.amount(field)) || undefined;
  };
  const regular = priced.amount('price');
  const sale = readFlag(row, 'onSale') === false ? undefined : optional('salePrice');
  const compareAt = optional('compareAtPrice');
  if (sale !== undefined) checkSale(row, sale > (regular ?? sale));
  else if (priced.text('price') === '') row.refuse('price', 'The price is empty.');
  return {
    price: sale ?? regular ?? 0,
    compareAtPrice: ifPresent(
      row,
      ['salePrice', 'compareAtPrice'],
      () => (sale === undefined ? compareAt : regular) ?? null,
    ),
  };
}

export function warnIfFree(row: Row, price: Amount | undefined): void {
  if (price === 0 && row.isValid) row.warn('SKUs have a price of zero');
}

function checkSale(row: Row, isDearer: boolean): void {
  if (isDearer) row.warn('Sale prices are above their regular price');
  if (row.text('saleStarts') || row.text('saleEnds')) {
    row.warn('Sale prices have dates, but apply here from now until the next import');
  }
}
