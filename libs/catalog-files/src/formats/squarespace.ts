import { draftProduct } from '../drafts/draft-product.js';
import type { ProductDetails, SkuDraft } from '../drafts/draft.js';
import {
  ifPresent,
  readCode,
  readHidden,
  readImages,
  readKey,
  readOptions,
  readStock,
  toCategoryName,
} from '../drafts/read-fields.js';
import { readPrices } from '../drafts/read-prices.js';
import type { Row } from '../rows/row.js';
import type { Format, RowGroup } from './format.js';

/** A product's first row has its fields, and the rows below it are its other SKUs. */
export const squarespace: Format = {
  name: 'squarespace',
  label: 'a Squarespace export',
  marks: [
    'productidnoneditable',
    'variantidnoneditable',
    'producttypenoneditable',
    'hostedimageurls',
  ],
  vocabulary: {
    id: ['productidnoneditable'],
    title: ['title'],
    description: ['description'],
    sku: ['sku'],
    price: ['price'],
    salePrice: ['saleprice'],
    onSale: ['onsale'],
    stock: ['stock'],
    category: ['categories'],
    published: ['visible'],
    image: ['hostedimageurls'],
  },

  /** In a file that was prepared for an import no row has an id, and a new title begins a product. */
  groupKey(row, above) {
    const isFurther =
      row.text('id') === '' && ['', above?.row.text('title')].includes(row.text('title'));
    return { key: isFurther ? above?.key : readKey(row, 'squarespace') };
  },

  read: (rows) => [
    draftProduct(rows[0], readDetails(rows), () => rows.map((row) => readSku(row, rows[0]))),
  ],
};

function readDetails(rows: RowGroup): ProductDetails {
  const [head] = rows;
  return {
    key: readKey(head, 'squarespace'),
    title: head.text('title'),
    description: ifPresent(head, ['description'], () => head.text('description')),
    images: ifPresent(head, ['image'], () => rows.flatMap(readImages)),
    categories: ifPresent(head, ['category'], () =>
      head
        .texts('category')
        .flatMap((paths) => paths.split(/[,\n]/))
        .map((path) => toCategoryName(path.split('/'))),
    ),
    hidden: readHidden(head),
  };
}

function readSku(row: Row, head: Row): SkuDraft {
  return {
    row,
    options: readOptions(row, head),
    code: readCode(row),
    ...readPrices(row, { zeroIsNone: true }),
    stock: readStock(row),
  };
}
