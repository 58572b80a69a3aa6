import { MAX_AMOUNT, type Amount } from '@pannier/money';
import { combineOptions, expandSku } from '../drafts/combine-options.js';
import { draftProduct } from '../drafts/draft-product.js';
import type { ProductDetails, SkuDraft } from '../drafts/draft.js';
import {
  ifPresent,
  readCode,
  readHidden,
  readImage,
  readOptions,
  readStock,
} from '../drafts/read-fields.js';
import type { Prices } from '../drafts/read-prices.js';
import type { Row } from '../rows/row.js';
import type { Format, RowGroup } from './format.js';

const MEDIA_ADDRESS = 'https://static.wixstatic.com/media/';
const KINDS = { product: 'product', variant: 'variant', media: 'media' } as const;
const DISCOUNT_MODES = { percent: 'percent', amount: 'amount', none: 'none' } as const;

/** Percentages are held in millionths, so that a discount is worked out in whole numbers. */
const WHOLE = 100_000_000n;

type Discount = (price: Amount) => Amount;

/**
 * Both of Wix's layouts: a product row, then its variant and media rows. A variant has a price of
 * its own in the newer one, and a surcharge on the product's in the older.
 */
export const wix: Format = {
  name: 'wix',
  label: 'a Wix export',
  marks: ['handleid', 'fieldtype'],
  isEdited: true,
  vocabulary: {
    id: ['handleid', 'handle'],
    type: ['fieldtype'],
    title: ['name'],
    description: ['description', 'plaindescription'],
    image: ['productimageurl', 'media'],
    category: ['collection', 'categoryslugs', 'categories'],
    published: ['visible'],
    sku: ['sku'],
    price: ['price'],
    compareAtPrice: ['strikethroughprice'],
    surcharge: ['surcharge'],
    discountMode: ['discountmode'],
    discount: ['discountvalue'],
    stock: ['inventory'],
  },

  groupKey: (row) => ({ key: keyOf(row) }),

  read(rows) {
    const kinds = rows.map((row) => row.choice('type', KINDS, 'Product, Variant or Media'));
    const [head, ...repeats] = rows.filter(
      (row, index) => kinds[index] === 'product' || (index === 0 && row.text('type') === ''),
    );
    if (!head) {
      for (const row of rows) row.refuse('id', 'No Product row has this handle.');
      return [];
    }
    for (const row of repeats) row.refuse('id', `The product in row ${head.number} has it too.`);
    const variants = rows.filter(
      (row, index) => row !== head && kinds[index] !== 'product' && kinds[index] !== 'media',
    );
    const price = priceReader(head);
    return [
      draftProduct(head, readDetails(head, rows), () =>
        variants.length > 0
          ? variants.map((row) => readVariant(row, head, price(row)))
          : combineChoices(head, price(head)),
      ),
    ];
  },
};

function keyOf(row: Row): string | undefined {
  return row.text('id') === '' ? undefined : `wix:${row.text('id')}`;
}

function readDetails(head: Row, rows: RowGroup): ProductDetails {
  return {
    key: keyOf(head),
    title: head.text('title'),
    description: ifPresent(head, ['description'], () => head.text('description')),
    images: ifPresent(head, ['image'], () => rows.flatMap(readImages)),
    categories: ifPresent(head, ['category'], () => head.texts('category').flatMap(splitList)),
    hidden: readHidden(head),
  };
}

function readImages(row: Row): string[] {
  return row.texts('image').flatMap(splitList).map(toMediaUrl);
}

function splitList(text: string): string[] {
  return text.split(';').flatMap((item) => item.trim() || []);
}

function toMediaUrl(text: string): string {
  const mediaId = /^(?:wix:image:\/\/v1\/([^/]+).*|([^/:]+))$/.exec(text)?.slice(1).join('');
  return mediaId ? MEDIA_ADDRESS + mediaId : text;
}

/** A colour is written as `#800080:purple`. */
function toLabel(choice: string): string {
  return choice.replace(/^(?:#[\da-f]{3,8}|rgba?\([^)]*\))\s*:\s*(?=.)/i, '');
}

function readVariant(row: Row, head: Row, prices: Prices): SkuDraft {
  return {
    row,
    options: readOptions(row, head).map(({ key, value }) => ({ key, value: toLabel(value) })),
    code: readCode(row),
    image: ifPresent(row, ['image'], () => readImage(readImages(row)[0])),
    ...prices,
    stock: row.text('stock') === '' && readStock(head) === 0 ? 0 : readStock(row),
    hidden: readHidden(row),
  };
}

/** Without variant rows, every combination of choices is for sale. No options make one. */
function combineChoices(head: Row, prices: Prices): SkuDraft[] {
  const choices = readOptions(head, head).map(({ key, value }) => ({
    key,
    values: splitList(value).map(toLabel),
  }));
  const sku = { row: head, code: readCode(head), ...prices, stock: readStock(head) };
  return expandSku(sku, combineOptions(head, choices));
}

/** Reads the product's price and discount once, and gives what each of its rows then costs. */
function priceReader(head: Row): (row: Row) => Prices {
  const basePrice = head.amount('price');
  const baseCompareAt = head.amount('compareAtPrice');
  const discount = readDiscount(head);
  return (row) => {
    const ownPrice = row === head ? undefined : row.amount('price');
    if ((ownPrice ?? basePrice) === undefined) row.refuse('price', 'The price is empty.');
    const full = (ownPrice ?? basePrice ?? 0) + (row.signedAmount('surcharge') ?? 0);
    if (full < 0 || full > MAX_AMOUNT) row.refuse('surcharge', 'It takes the price out of range.');
    const price = discount(full);
    if (price < 0 && row.isValid) row.refuse('discount', 'The discount is more than the price.');
    const compareAt = ownPrice === undefined ? baseCompareAt : row.amount('compareAtPrice');
    return {
      price,
      compareAtPrice: ifPresent(row, ['discount', 'compareAtPrice'], () =>
        price < full ? full : (compareAt ?? null),
      ),
    };
  };
}

function readDiscount(head: Row): Discount {
  const mode = head.choice('discountMode', DISCOUNT_MODES, 'PERCENT or AMOUNT');
  if (mode === 'amount') {
    const amount = head.amount('discount') ?? 0;
    return (price) => price - amount;
  }
  const percent = Number(head.decimal('discount') ?? 0);
  if (percent === 0 || mode === 'none') return (price) => price;
  if (mode === undefined) head.refuse('discountMode', 'A discount needs PERCENT or AMOUNT.');
  if (percent < 0 || percent > 100) head.refuse('discount', 'It should be from 0 to 100 percent.');
  const share = head.isValid ? WHOLE - BigInt(Math.round(percent * 1e6)) : WHOLE;
  return (price) => Number((BigInt(price) * share + WHOLE / 2n) / WHOLE);
}
