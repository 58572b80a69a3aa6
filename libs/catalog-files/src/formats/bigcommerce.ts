import { shareStock } from '../drafts/combine-options.js';
import { draftProduct } from '../drafts/draft-product.js';
import type { OptionPair, ProductDetails, SkuDraft } from '../drafts/draft.js';
import {
  ifPresent,
  readCode,
  readFlag,
  readHidden,
  readKey,
  readSkuImage,
} from '../drafts/read-fields.js';
import { readPrices } from '../drafts/read-prices.js';
import { toKeyword } from '../rows/clean-text.js';
import type { Row } from '../rows/row.js';
import type { Format, Heading } from './format.js';

const ITEMS = { product: 'product', variant: 'variant', image: 'image', video: 'video' } as const;
const TRACKING = { none: 'none', product: 'product', variant: 'variant', sku: 'variant' } as const;

/** Entries run together, as in `Type=Rectangle|Name=Size|Value=SType=Swatch|Name=…`. */
const OPTION = /Name=(.*?)\|Value=(.*?)(?=Type=[^|=]*\|Name=|$)/gis;
const SWATCH = /\[(?:#|https?:)[^\]]*\]\s*$/i;

/** A product's row is followed by those of its variants and images. */
export const bigcommerce: Format = {
  name: 'bigcommerce',
  label: 'a BigCommerce export',
  marks: ['item inventorytracking isvisible', 'internalimageurlexport', 'imageurlimport'],
  vocabulary: {
    type: ['item'],
    id: ['id'],
    title: ['name'],
    description: ['description'],
    sku: ['sku'],
    skuOptions: ['options'],
    tracker: ['inventorytracking'],
    stock: ['currentstock'],
    price: ['price'],
    compareAtPrice: ['retailprice'],
    salePrice: ['saleprice'],
    category: ['categories'],
    published: ['isvisible'],
    image: ['internalimageurlexport', 'imageurlimport'],
    skuImage: ['variantimageurl'],
    isThumbnail: ['imageisthumbnail'],
    imagePosition: ['imagesortorder'],
  },

  groupKey: (row, above) => ({ key: isProduct(row) ? readKey(row, 'bigcommerce') : above?.key }),

  read(rows) {
    const kinds = rows.map((row) => row.choice('type', ITEMS, 'Product, Variant, Image or Video'));
    const [head, ...repeats] = rows.filter(isProduct);
    if (!head) {
      for (const row of rows) row.refuse('type', 'No Product row stands above it.');
      return [];
    }
    for (const row of repeats) row.refuse('id', `Row ${head.number} is the same product.`);
    const variants = rows.filter(
      (row, index) => !isProduct(row) && !['image', 'video'].includes(kinds[index] ?? ''),
    );
    return [
      draftProduct(head, readDetails(head, rows), () =>
        readSkus(head, variants.length > 0 ? variants : [head]),
      ),
    ];
  },
};

/** Tells an export of a few columns, where `Item` would pass for the title. */
export function holdsItemKinds({ ownKey, values }: Heading): boolean {
  const kinds = values.map(toKeyword);
  return ownKey === 'item' && kinds.includes('product') && kinds.every((kind) => kind in ITEMS);
}

function isProduct(row: Row): boolean {
  return row.keyword('type') === 'product';
}

function readDetails(head: Row, rows: readonly Row[]): ProductDetails {
  const categories = head
    .texts('category')
    .flatMap((text) => text.split(';').map((name) => name.trim()));
  const names = categories.filter((name) => !/^[\d.,]*$/.test(name));
  if (names.length < categories.length)
    head.leaveOut('Categories, which the file gives only as numbers');
  const place = (row: Row): number =>
    readFlag(row, 'isThumbnail') ? -1 : Number(row.text('imagePosition'));
  return {
    key: readKey(head, 'bigcommerce'),
    title: head.text('title'),
    description: ifPresent(head, ['description'], () => head.text('description')),
    images: ifPresent(head, ['image'], () => [
      ...rows
        .toSorted((left, right) => place(left) - place(right))
        .map((row) => row.texts('image').at(-1) ?? ''),
      ...rows.map((row) => row.text('skuImage')),
    ]),
    categories: names.length > 0 ? names : undefined,
    hidden: readHidden(head),
  };
}

function readSkus(head: Row, rows: readonly Row[]): SkuDraft[] {
  const tracking = head.choice('tracker', TRACKING, 'none, product or variant');
  const readStock = (row: Row): SkuDraft['stock'] =>
    tracking === 'none'
      ? null
      : ifPresent(row, ['stock'], () => row.count('stock') ?? (tracking ? 0 : null));
  const skus = rows.map((row) => ({
    row,
    options: row === head ? [] : readOptions(row),
    code: readCode(row),
    image: readSkuImage(row),
    ...readPrices(row, { zeroIsNone: true, head }),
    stock: readStock(row),
  }));
  return tracking === 'product' ? shareStock(head, readStock(head), skus) : skus;
}

function readOptions(row: Row): OptionPair[] {
  const options = [...row.text('skuOptions').matchAll(OPTION)].map(([, key = '', value = '']) => ({
    key: key.trim(),
    value: value.replace(SWATCH, '').trim(),
  }));
  if (
    row.text('skuOptions') !== '' &&
    (options.length === 0 || options.some(({ key, value }) => !key || !value))
  ) {
    row.refuse('skuOptions', 'It should have the form Type=Rectangle|Name=Size|Value=S.');
  }
  return options;
}
