import type { Row } from '../rows/row.js';
import { NO_OPTIONS, type SkuUpdate } from './draft.js';
import { readFlag, readHandle, readOptionValues } from './read-fields.js';
import { readPrices, warnIfFree } from './read-prices.js';

/** Unlike in a catalog, an empty cell changes nothing: a count that was skipped is not "unlimited". */
export function readUpdate(row: Row, readStock: (row: Row) => SkuUpdate['stock']): SkuUpdate[] {
  const prices = readNewPrices(row);
  const stock = row.text('stock') || row.text('inStock') ? readStock(row) : undefined;
  if (!row.isValid) return [];
  warnIfFree(row, prices?.price);
  const keepsCount = !row.has('tracker') && row.keyword('stock') !== 'unlimited';
  if (prices || stock !== undefined) return [{ ...identify(row), ...prices, stock, keepsCount }];
  row.leaveOut('Rows without a price or a stock');
  return [];
}

export function identify(row: Row): Pick<SkuUpdate, 'row' | 'code' | 'handle' | 'optionValues'> {
  const values = readOptionValues(row);
  const isChoice = (value: string): boolean =>
    value !== '' && value.toLowerCase() !== NO_OPTIONS.value.toLowerCase();
  return {
    row,
    code: row.code('sku'),
    handle: readHandle(row),
    optionValues: values.length > 0 ? values.filter(isChoice) : undefined,
  };
}

function readNewPrices(row: Row): Partial<SkuUpdate> | undefined {
  if (row.text('price') !== '') return readPrices(row);
  if (row.text('salePrice') !== '' && readFlag(row, 'onSale') !== false)
    return { price: readPrices(row).price, isSale: true };
  const compareAtPrice = row.amount('compareAtPrice');
  return compareAtPrice === undefined ? undefined : { compareAtPrice };
}
