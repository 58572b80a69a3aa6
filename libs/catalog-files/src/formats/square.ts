import { draftProduct } from '../drafts/draft-product.js';
import {
  type ProductDetails,
  type ProductDraft,
  type SkuDraft,
  titleKey,
} from '../drafts/draft.js';
import {
  ifPresent,
  readCode,
  readHidden,
  readOptions,
  readOptionValues,
  readSkuHidden,
  readStock,
  toCategoryName,
  typedTextToHtml,
} from '../drafts/read-fields.js';
import { readPrices } from '../drafts/read-prices.js';
import { splitCommaList } from '../rows/comma-list.js';
import { plainKey } from '../rows/header-key.js';
import type { Column, Row } from '../rows/row.js';
import type { Format, RowGroup } from './format.js';

/** What Square adds to tell two categories of one name apart. */
const CATEGORY_ID = / \([A-Z\d]{24}\)/gi;

/** Each row is a variation, and those with one item name are a product. */
export const square: Format = {
  name: 'square',
  label: 'a Square export',
  marks: [
    'token variationname',
    'token itemname',
    'referencehandle itemname',
    'squareonlineitemvisibility',
  ],
  vocabulary: {
    title: ['itemname'],
    skuName: ['variationname'],
    sku: ['sku'],
    description: ['description'],
    category: ['categories', 'category', 'reportingcategory', 'additionalcategories'],
    visibility: ['squareonlineitemvisibility', 'visibility'],
    hidden: ['archived'],
    published: ['sellable'],
    price: ['price'],
    salePrice: ['onlinesaleprice'],
    stock: [],
    locationStock: [/^currentquantity/],
    newStock: [/^newquantity/],
  },

  groupKey: (row) => ({ key: titleKey(row.text('title')) }),

  read(rows) {
    // Two items can have one name, which shows when a variation's name comes again.
    const items: [Row, ...Row[]][] = [];
    for (const row of rows.filter(hasPrice)) {
      const item = items.at(-1);
      if (item?.every((other) => variationOf(other) !== variationOf(row))) item.push(row);
      else items.push([row]);
    }
    return items.map((item) => readItem(item, items.length === 1 ? rows : item));
  },
};

function hasPrice(row: Row): boolean {
  if (!['', 'variable'].includes(row.keyword('price')) || !row.isValid) return true;
  row.leaveOut('Variations with a variable price, which sell nothing here');
  return false;
}

function variationOf(row: Row): string {
  return [row.text('skuName'), ...readOptionValues(row)].join();
}

/** The item's own fields may stand only in its first row, even if that has no price. */
function readItem(skuRows: RowGroup, rows: RowGroup): ProductDraft {
  const details = readDetails(rows[0], skuRows);
  return draftProduct(skuRows[0], details, () => skuRows.map((row) => readSku(row, skuRows)));
}

function readDetails(head: Row, skuRows: RowGroup): ProductDetails {
  const isInvisible = head.has('visibility') && head.keyword('visibility') !== 'visible';
  return {
    key: titleKey(head.text('title')),
    title: head.text('title'),
    description: ifPresent(head, ['description'], () => typedTextToHtml(head.text('description'))),
    images: undefined,
    categories: ifPresent(head, ['category'], () =>
      head
        .entries('category')
        .flatMap(({ key, value }) => (/categories/i.test(key) ? splitCommaList(value) : value))
        .map((path) =>
          toCategoryName(path.replace(CATEGORY_ID, '').split(/(?<!\\)>/)).replaceAll('\\>', '>'),
        ),
    ),
    hidden: ifPresent(
      head,
      ['visibility', 'hidden', 'published'],
      () => isInvisible || skuRows.every(readHidden),
    ),
  };
}

function readSku(row: Row, rows: RowGroup): SkuDraft {
  const options = readOptions(row, rows[0]);
  const name = row.text('skuName');
  const isNamed = name !== '' && (rows.length > 1 || name.toLowerCase() !== 'regular');
  return {
    row,
    options: options.length === 0 && isNamed ? [{ key: 'Variation', value: name }] : options,
    code: readCode(row),
    ...readPrices(row, { zeroIsNone: true }),
    stock: row.has('stock')
      ? readStock(row)
      : ifPresent(row, ['locationStock', 'newStock'], () => sumLocations(row)),
    hidden: readSkuHidden(row, rows),
  };
}

/** A location's new quantity, where the owner typed one, replaces its current one. */
function sumLocations(row: Row): number | null {
  const counts = new Map<string, number>();
  const locationOf = ({ header }: Column): string => plainKey(header).replace(/^.*?quantity/, '');
  for (const column of [...row.columns('locationStock'), ...row.columns('newStock')]) {
    const count = row.keyword(column) === 'no' ? undefined : row.count(column);
    if (count !== undefined) counts.set(locationOf(column), count);
  }
  return counts.size > 0 ? [...counts.values()].reduce((sum, count) => sum + count) : null;
}
