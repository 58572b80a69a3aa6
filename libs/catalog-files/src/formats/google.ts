import { draftProduct } from '../drafts/draft-product.js';
import type { OptionPair, ProductDetails, SkuDraft } from '../drafts/draft.js';
import {
  ifPresent,
  readCode,
  readHidden,
  readImage,
  readImages,
  readSkuHidden,
  readStock,
  toCategoryName,
  typedTextToHtml,
} from '../drafts/read-fields.js';
import { readPrices } from '../drafts/read-prices.js';
import type { Row } from '../rows/row.js';
import type { Format, RowGroup } from './format.js';

const IS_AVAILABLE = {
  instock: true,
  preorder: true,
  backorder: true,
  availablefororder: true,
  limitedavailability: true,
  outofstock: false,
  discontinued: false,
};

/** Each row is a SKU, and those with one `item_group_id` are a product. */
export const google: Format = {
  name: 'google',
  label: 'a Google Merchant feed',
  marks: [
    'id title imagelink availability',
    'title link imagelink availability',
    'title itemgroupid',
  ],
  vocabulary: {
    sku: ['id'],
    parent: ['itemgroupid'],
    title: ['title'],
    description: ['description'],
    image: ['imagelink', 'additionalimagelink'],
    price: ['price'],
    salePrice: ['saleprice'],
    saleStarts: ['salepriceeffectivedate'],
    inStock: ['availability'],
    stock: [],
    published: [],
    status: [],
    category: ['producttype'],
    standardCategory: ['googleproductcategory'],
    option: ['color', 'colour', 'size', 'material', 'pattern'],
  },

  groupKey: (row) => ({ key: keyOf(row) }),

  read(rows) {
    const title = commonTitle(rows);
    const options = readOptions(rows, title);
    const readSkus = (): SkuDraft[] =>
      rows.map((row, index) => readSku(row, options[index] ?? [], rows));
    return [draftProduct(rows[0], readDetails(title, rows), readSkus)];
  },
};

/** Meta's feed is Google's with a count and a status. */
export const meta: Format = {
  ...google,
  label: 'a Meta catalog feed',
  marks: ['quantitytosellonfacebook', 'fbproductcategory'],
  vocabulary: { ...google.vocabulary, stock: ['quantitytosellonfacebook'], status: ['status'] },
};

function keyOf(row: Row): string | undefined {
  if (row.code('parent') !== '') return `google:group:${row.code('parent').toLowerCase()}`;
  return row.code('sku') === '' ? undefined : `google:${row.code('sku').toLowerCase()}`;
}

/** The words that all the titles have: `Wool Sock` for `Wool Sock - Red` and `Blue Wool Sock`. */
function commonTitle(rows: RowGroup): string {
  const title = rows[0].text('title');
  const titles = rows.map((row) => row.text('title').split(/\s+/));
  const isCommon = (word: string): boolean => titles.every((words) => words.includes(word));
  return titles.flat().every(isCommon) ? title : keepWords(title, isCommon) || title;
}

function keepWords(text: string, isKept: (word: string) => boolean): string {
  return text
    .split(/\s+/)
    .filter(isKept)
    .join(' ')
    .replace(/^[ ,:|/–—-]+|[ ,:|/–—-]+$/g, '');
}

/** An attribute is an option where it differs. If none does, the titles tell the SKUs apart. */
function readOptions(rows: RowGroup, title: string): OptionPair[][] {
  const differing = rows[0]
    .columns('option')
    .filter((column) => rows.some((row) => row.text(column) !== rows[0].text(column)));
  const common = title.split(/\s+/);
  return rows.map((row) => {
    const options = differing.map((column) => ({
      key: toOptionName(column.header),
      value: row.text(column),
    }));
    const rest = keepWords(row.text('title'), (word) => !common.includes(word));
    return (options.length > 0 ? options : [{ key: 'Option', value: rest }]).filter(
      ({ value }) => value !== '',
    );
  });
}

function toOptionName(header: string): string {
  return header.replace(
    /^(?:g:)?(.)(.*)/is,
    (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase(),
  );
}

function readDetails(title: string, rows: RowGroup): ProductDetails {
  const [head] = rows;
  return {
    key: keyOf(head),
    title,
    description: ifPresent(head, ['description'], () => typedTextToHtml(head.text('description'))),
    images: ifPresent(head, ['image'], () => rows.flatMap(readImages)),
    categories: ifPresent(head, ['category', 'standardCategory'], () => {
      const own = head.texts('category').flatMap((paths) => paths.split(/,(?! )/));
      // Google's own category may be only its number.
      const paths =
        own.length > 0 ? own : [head.text('standardCategory').replace(/^\d+(?: - |$)/, '')];
      return paths.map((path) => toCategoryName(path.replaceAll('&gt;', '>').split('>')));
    }),
    hidden: ifPresent(head, ['published', 'status'], () => rows.every(readHidden)),
  };
}

function readSku(row: Row, options: OptionPair[], rows: RowGroup): SkuDraft {
  const isSoldOut =
    row.choice('inStock', IS_AVAILABLE, 'in_stock, out_of_stock, preorder or backorder') === false;
  return {
    row,
    options,
    code: readCode(row),
    image:
      rows.length > 1 ? ifPresent(row, ['image'], () => readImage(readImages(row)[0])) : undefined,
    ...readPrices(row, { zeroIsNone: true }),
    stock: ifPresent(row, ['inStock', 'stock'], () => (isSoldOut ? 0 : (readStock(row) ?? null))),
    keepsCount: true,
    hidden: readSkuHidden(row, rows),
  };
}
