import { draftProduct } from '../drafts/draft-product.js';
import { handleKey, NO_OPTIONS, type ProductDetails, type SkuDraft } from '../drafts/draft.js';
import {
  FLAGS,
  ifPresent,
  readCode,
  readFlag,
  readHandle,
  readHidden,
  readOptions,
  readOptionValues,
  readSkuImage,
} from '../drafts/read-fields.js';
import { readPrices } from '../drafts/read-prices.js';
import { readUpdate } from '../drafts/read-update.js';
import { splitCommaList } from '../rows/comma-list.js';
import type { Row } from '../rows/row.js';
import { toHandle } from '../rules/handle.js';
import type { Format, RowGroup } from './format.js';

const POLICIES = { ...FLAGS, continue: true, deny: false };

/** Rows with one handle are a product. Each row with a price is a SKU, and any may add an image. */
export const shopify: Format = {
  name: 'shopify',
  label: 'a Shopify export',
  marks: [
    'urlhandle',
    'bodyhtml',
    'variantprice',
    'variantsku',
    'option1name',
    'option1value',
    'publishedononlinestore',
  ],
  isEdited: true,
  vocabulary: {
    handle: ['handle', 'urlhandle'],
    title: ['title'],
    description: ['bodyhtml', 'description'],
    category: ['type', 'producttype', 'customproducttype', 'collection'],
    standardCategory: ['productcategory', 'standardizedproducttype', 'standardproducttype'],
    extraCategories: ['extracategories'],
    published: ['published', 'publishedononlinestore'],
    status: ['status'],
    hidden: [],
    salePrice: [],
    sku: ['variantsku', 'sku'],
    price: ['variantprice', 'price'],
    compareAtPrice: ['variantcompareatprice', 'compareatprice'],
    tracker: ['variantinventorytracker', 'inventorytracker'],
    stock: ['variantinventoryqty', 'inventoryquantity'],
    backorders: ['variantinventorypolicy', 'inventorypolicy', 'continuesellingwhenoutofstock'],
    skuHidden: ['varianthidden'],
    image: ['imagesrc', 'productimageurl'],
    imagePosition: ['imageposition'],
    skuImage: ['variantimage', 'variantimageurl'],
  },

  groupKey(row) {
    const handle = handleOf(row);
    return { key: handle && handleKey(handle) };
  },

  read(rows) {
    const head = rows.find((row) => row.text('title') !== '') ?? rows[0];
    if (handleOf(head) === undefined) {
      head.refuse('handle', 'The row has no handle or title to tell its product by.');
      return [];
    }
    const readSkus = (): SkuDraft[] => rows.filter(isSku).map((row) => readSku(row, head));
    return [draftProduct(head, readDetails(head, rows), readSkus)];
  },

  readUpdates: (rows) => rows.flatMap((row) => readUpdate(row, readTrackedStock)),
};

function handleOf(row: Row): string | undefined {
  return readHandle(row) ?? (row.text('title') === '' ? undefined : toHandle(row.text('title')));
}

function readDetails(head: Row, rows: RowGroup): ProductDetails {
  return {
    handle: handleOf(head),
    title: head.text('title'),
    description: ifPresent(head, ['description'], () => head.text('description')),
    images: ifPresent(head, ['image'], () => readImages(rows)),
    categories: ifPresent(head, ['category', 'standardCategory', 'extraCategories'], () => {
      const own = [...head.texts('category'), ...splitCommaList(head.text('extraCategories'))];
      return own.length > 0 ? own : [head.text('standardCategory')];
    }),
    hidden: readHidden(head),
  };
}

function readImages(rows: RowGroup): string[] {
  const position = (row: Row): number => Number(row.text('imagePosition')) || Number.MAX_VALUE;
  return [
    ...rows
      .toSorted((left, right) => position(left) - position(right))
      .flatMap((row) => row.texts('image')),
    ...rows.map((row) => (row.isOwnExport ? '' : row.text('skuImage'))),
  ];
}

/** A row that has only lost its price is a SKU with a problem, not a row for an image. */
function isSku(row: Row): boolean {
  return row.text('price') !== '' || row.text('sku') !== '' || readOptionValues(row).some(Boolean);
}

function readSku(row: Row, head: Row): SkuDraft {
  const options = readOptions(row, head);
  const isDefault = options.every(
    ({ key, value }) =>
      key.toLowerCase() === NO_OPTIONS.key.toLowerCase() &&
      value.toLowerCase() === NO_OPTIONS.value.toLowerCase(),
  );
  if (!['', head.text('title')].includes(row.text('title'))) {
    if (isDefault) row.refuse('handle', `Row ${head.number} has this handle and another title.`);
    else row.warn('Rows have another title than the first row of their handle, which was used');
  }
  return {
    row,
    options: isDefault ? [] : options,
    code: readCode(row),
    image: readSkuImage(row),
    ...readPrices(row),
    stock: readTrackedStock(row),
    sellsPastZero: ifPresent(
      row,
      ['backorders'],
      () => row.choice('backorders', POLICIES, 'deny or continue') ?? false,
    ),
    hidden: readFlag(row, 'skuHidden'),
  };
}

function readTrackedStock(row: Row): number | null | undefined {
  if (!row.has('tracker')) return ifPresent(row, ['stock'], () => row.count('stock') ?? null);
  if (row.text('tracker') === '') return null;
  if (row.has('stock')) return row.count('stock') ?? 0;
  // A shop with several locations exports its quantities in another file.
  row.warn('SKUs are tracked, but the file has no quantities: new ones are untracked');
  return undefined;
}
