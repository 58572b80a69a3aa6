import type { Row } from '../rows/row.js';
import { bounds } from '../rules/bounds.js';
import { refuseTooManySkus } from './draft-product.js';
import type { OptionPair, SkuDraft } from './draft.js';

/** An option, and all that can be chosen for it. */
export interface Choices {
  readonly key: string;
  readonly values: readonly string[];
}

/** Every combination of one value of each option. No options make one. */
export function combineOptions(row: Row, options: readonly Choices[]): OptionPair[][] {
  const axes = options
    .map(({ key, values }) => [...new Set(values)].map((value) => ({ key, value })))
    .filter((choices) => choices.length > 0);
  const count = axes.reduce((product, choices) => product * choices.length, 1);
  if (count > bounds.skusPerProduct) {
    refuseTooManySkus(row, count);
    return [];
  }
  return axes.reduce<OptionPair[][]>(
    (partial, choices) => partial.flatMap((chosen) => choices.map((next) => [...chosen, next])),
    [[]],
  );
}

/** Makes a SKU of each combination. They share all else, the stock too. */
export function expandSku(
  sku: Omit<SkuDraft, 'options'>,
  combinations: readonly OptionPair[][],
): SkuDraft[] {
  const skus = combinations.map((options) => ({ ...sku, options }));
  return shareStock(sku.row, sku.stock, skus);
}

/** Deals out stock that several SKUs share, so that together they never sell more than there is. */
export function shareStock(
  row: Row,
  total: SkuDraft['stock'],
  skus: readonly SkuDraft[],
): SkuDraft[] {
  if (typeof total !== 'number') return skus.map((sku) => ({ ...sku, stock: total }));
  if (skus.length > 1) row.warn('Products had one stock for all options, now divided among them');
  const each = Math.floor(total / skus.length);
  const remainder = total - each * skus.length;
  return skus.map((sku, index) => ({
    ...sku,
    stock: index < remainder ? each + 1 : each,
    stockRow: row.number,
  }));
}
