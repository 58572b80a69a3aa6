import { draftProduct } from '../drafts/draft-product.js';
import {
  codeKey,
  handleKey,
  isCode,
  type ProductDetails,
  type ProductDraft,
  type SkuDraft,
  titleKey,
} from '../drafts/draft.js';
import {
  ifPresent,
  readCode,
  readHandle,
  readHidden,
  readImage,
  readImages,
  readStock,
  typedTextToHtml,
} from '../drafts/read-fields.js';
import { readPrices } from '../drafts/read-prices.js';
import { readUpdate } from '../drafts/read-update.js';
import { dropRepeats } from '../rows/drop-repeats.js';
import type { Row } from '../rows/row.js';
import type { Format, RowGroup } from './format.js';

/** A sheet that someone typed: a product to a row, unless `--map` makes a column an option. */
export const plain: Format = {
  name: 'plain',
  label: 'a plain sheet',
  marks: [],
  vocabulary: {
    title: ['title', 'name', 'product', 'productname', 'producttitle', 'item', 'itemname'],
    price: ['price', 'unitprice', 'regularprice', 'retailprice', 'sellingprice', 'productprice'],
    salePrice: ['saleprice', 'specialprice'],
    onSale: [],
    compareAtPrice: ['compareatprice', 'compareat', 'wasprice', 'oldprice'],
    sku: ['sku', 'code', 'skucode', 'productcode', 'productsku', 'itemcode', 'itemnumber'],
    stock: ['stock', 'quantity', 'qty', 'inventory', 'instock', 'stockquantity', 'onhand'],
    category: ['category', 'categories', 'collection', 'productcategory'],
    description: ['description', 'productdescription', 'details'],
    image: ['image', 'images', 'imageurl', 'imageurls', 'imagesrc', 'photo', 'photos', 'picture'],
    published: ['published', 'visible', 'active'],
    status: ['status'],
    hidden: ['hidden'],
    handle: ['handle', 'slug'],
    option: ['option'],
    currency: ['currency', 'currencycode'],
  },

  groupKey: (row) => ({ key: keyOf(row) }),

  read(rows) {
    if (rows[0].has('option')) return [readProduct(rows)];
    refuseRepeats(rows);
    return rows.filter((row, index) => index === 0 || row.isValid).map((row) => readProduct([row]));
  },

  readUpdates: (rows) => rows.flatMap((row) => readUpdate(refuseFreeSale(row), readStock)),
};

/** The steadiest thing that the row has to be known by. */
function keyOf(row: Row): string | undefined {
  const handle = readHandle(row);
  if (handle !== undefined) return handleKey(handle);
  const code = row.code('sku');
  if (!row.has('option') && isCode(code)) return codeKey(code);
  return titleKey(readTitle(row));
}

function readTitle(row: Row): string {
  return singleSpaced(row.text('title'));
}

function singleSpaced(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** Two rows may share a code or a title, but a handle, or both of those, only by mistake. */
function refuseRepeats(rows: RowGroup): void {
  const identify = (row: Row): string => readHandle(row) ?? readTitle(row);
  dropRepeats(rows, identify, (row, first) => {
    if (row.text('handle') !== '') {
      row.refuse('handle', `Row ${first.number} has the same handle.`);
    } else if (isCode(row.code('sku'))) {
      row.refuse('sku', `Row ${first.number} has the same title and code.`);
    } else {
      row.warn('Rows repeat a title and have no code, and became products of their own');
    }
  });
}

function readProduct(rows: RowGroup): ProductDraft {
  return draftProduct(rows[0], readDetails(rows), () => rows.map(readSku));
}

function readDetails(rows: RowGroup): ProductDetails {
  const [head] = rows;
  const handle = readHandle(head);
  if (/^\d+$/.test(readTitle(head)))
    head.warn('Titles are only a number, so their column may hold something else');
  return {
    handle,
    key: handle === undefined ? keyOf(head) : undefined,
    title: readTitle(head),
    description: ifPresent(head, ['description'], () =>
      typedTextToHtml(rows.map((row) => row.text('description')).find(Boolean) ?? ''),
    ),
    images: ifPresent(head, ['image'], () => rows.flatMap(readImages)),
    categories: head.has('category') || head.section ? rows.flatMap(readCategories) : undefined,
    hidden: ifPresent(head, ['published', 'status', 'hidden'], () => rows.every(readHidden)),
  };
}

/** Under a header in the singular, a comma is part of the name: `Cups, Mugs & Glasses`. */
function readCategories(row: Row): string[] {
  const own = row
    .entries('category')
    .flatMap(({ key, value }) => value.split(/categories/i.test(key) ? /[,;|\n]/ : /[;|\n]/));
  return (own.length > 0 ? own : [row.section ?? '']).map(singleSpaced);
}

function refuseFreeSale(row: Row): Row {
  if (row.amount('salePrice') === 0 && row.amount('price') !== 0) {
    row.refuse('salePrice', 'Zero could mean no sale, or free. Empty it, or make the price 0 too.');
  }
  return row;
}

function readSku(row: Row, _index: number, rows: readonly Row[]): SkuDraft {
  if ((['price', 'salePrice', 'sku', 'stock'] as const).every((field) => row.text(field) === '')) {
    row.refuse('price', 'The price is empty. If the row is a heading, end it with a colon.');
  }
  return {
    row: refuseFreeSale(row),
    image: row.has('option')
      ? ifPresent(row, ['image'], () => readImage(readImages(row)[0]))
      : undefined,
    options: row.entries('option'),
    code: readCode(row),
    ...readPrices(row),
    stock: readStock(row),
    hidden: rows.length > 1 ? readHidden(row) : undefined,
  };
}
