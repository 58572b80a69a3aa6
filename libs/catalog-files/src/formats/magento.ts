import { draftProduct } from '../drafts/draft-product.js';
import { codeKey, type OptionPair, type ProductDetails, type SkuDraft } from '../drafts/draft.js';
import {
  FLAGS,
  ifPresent,
  readCode,
  readFlag,
  readHidden,
  readImage,
  toCategoryName,
} from '../drafts/read-fields.js';
import { readPrices } from '../drafts/read-prices.js';
import { readUpdate } from '../drafts/read-update.js';
import { dropRepeats } from '../rows/drop-repeats.js';
import type { Row } from '../rows/row.js';
import type { Format } from './format.js';

const SKU_KINDS = ['', 'simple', 'virtual', 'downloadable'];

/** A `configurable` row names its SKUs, which are rows of their own anywhere in the file. */
export const magento: Format = {
  name: 'magento',
  label: 'a Magento export',
  marks: [
    'attributesetcode',
    'storeviewcode',
    'productonline',
    'configurablevariations',
    'producttype qty isinstock',
  ],
  vocabulary: {
    sku: ['sku'],
    storeView: ['storeviewcode'],
    type: ['producttype'],
    title: ['name'],
    description: ['description'],
    shortDescription: ['shortdescription'],
    category: ['categories'],
    published: ['productonline'],
    status: ['status'],
    visibility: ['visibility'],
    price: ['price'],
    salePrice: ['specialprice'],
    saleStarts: ['specialpricefromdate'],
    saleEnds: ['specialpricetodate'],
    image: ['baseimage', 'additionalimages'],
    stock: ['qty'],
    inStock: ['isinstock'],
    tracker: ['managestock'],
    defaultTracker: ['useconfigmanagestock'],
    backorders: ['allowbackorders'],
    defaultBackorders: ['useconfigbackorders'],
    skuOptions: ['configurablevariations'],
    optionLabels: ['configurablevariationlabels'],
  },

  groupKey: (row) => ({ key: keyOf(row), aliases: [...readVariations(row).keys()] }),

  read(group) {
    const rows = dropRepeats(group.filter(isOriginal), keyOf, (row, first) =>
      row.refuse('sku', `Row ${first.number} has the same code.`),
    );
    const parsed = rows.map((head) => ({ head, variations: readVariations(head) }));
    const named = new Set(parsed.flatMap(({ variations }) => [...variations.keys()]));
    return parsed.flatMap(({ head, variations }) => {
      const skuRows = named.has(keyOf(head) ?? '')
        ? []
        : findSkuRows(head, [...variations.keys()], rows);
      if (skuRows.length === 0) return [];
      const readSkus = (): SkuDraft[] =>
        skuRows.map((row) => readSku(row, variations.get(keyOf(row) ?? '')));
      return draftProduct(head, readDetails(head, skuRows), readSkus);
    });
  },

  readUpdates: (rows) =>
    rows
      .filter((row) => isOriginal(row) && isSku(row))
      .flatMap((row) => readUpdate(row, readStock)),
};

function keyOf(row: Row): string | undefined {
  return row.code('sku') === '' ? undefined : codeKey(row.code('sku'));
}

function isOriginal(row: Row): boolean {
  if (['', 'admin'].includes(row.keyword('storeView'))) return true;
  row.leaveOut('Rows of a store view, which translate a product');
  return false;
}

function isSku(row: Row): boolean {
  if (SKU_KINDS.includes(row.keyword('type'))) return true;
  row.leaveOut(`Products of the type "${row.quote('type')}", which sell nothing here`);
  return false;
}

function findSkuRows(head: Row, keys: readonly string[], rows: readonly Row[]): Row[] {
  if (keys.length === 0) return [head].filter(isSku);
  const found = keys.flatMap((key) => rows.find((row) => keyOf(row) === key) ?? []);
  if (found.length < keys.length)
    head.leaveOut('Variations that the file lacks, or that another product has');
  return found;
}

/** The options of each SKU, from `sku=CAP-R,color=Red|sku=CAP-B,color=Blue` and `color=Colour`. */
function readVariations(row: Row): Map<string, OptionPair[]> {
  const labels = new Map(readPairs(row.text('optionLabels')).map(({ key, value }) => [key, value]));
  return new Map(
    row
      .text('skuOptions')
      .split('|')
      .flatMap((text) => {
        const pairs = readPairs(text);
        const code = pairs.find(({ key }) => key === 'sku');
        const options = pairs
          .filter(({ key }) => !['sku', 'default', 'price', 'image', 'display'].includes(key))
          .map(({ key, value }) => ({ key: labels.get(key) ?? key, value }));
        return code ? [[codeKey(code.value), options]] : [];
      }),
  );
}

/** A comma inside a value is not escaped, so only one before a name and `=` ends it. */
function readPairs(text: string): OptionPair[] {
  return [...text.matchAll(/(\w+)=(.*?)(?=,\s*\w+=|$)/gs)]
    .map(([, key = '', value = '']) => ({ key: key.toLowerCase(), value: value.trim() }))
    .filter(({ value }) => value !== '');
}

function readDetails(head: Row, skuRows: readonly Row[]): ProductDetails {
  const paths = [head, ...skuRows].flatMap(readImages);
  const images = paths.filter(isWebAddress);
  if (images.length < paths.length)
    head.leaveOut("Images that are only paths in Magento's media folder");
  return {
    key: keyOf(head),
    title: head.text('title'),
    description: ifPresent(
      head,
      ['description', 'shortDescription'],
      () => head.text('description') || head.text('shortDescription'),
    ),
    images: images.length > 0 ? images : undefined,
    categories: ifPresent(head, ['category'], () => head.texts('category').flatMap(readCategories)),
    hidden: head.keyword('visibility') === 'notvisibleindividually' || isOffline(head),
  };
}

function readImages(row: Row): string[] {
  return row.texts('image').flatMap((text) => text.split(/,\s*(?=https?:|\/)/i));
}

function isWebAddress(text: string): boolean {
  return /^https?:/i.test(text);
}

/** Every path begins with a root. A path that only leads to another of the product's says nothing. */
function readCategories(text: string): string[] {
  const names = text
    .split(/,(?! )|, (?=default category)/i)
    .map((path) => toCategoryName(path.split(/(?<!\\)\//).slice(1)).replaceAll('\\/', '/'));
  return names.filter((name) => !names.some((other) => other.startsWith(`${name} > `)));
}

function isOffline(row: Row): boolean | undefined {
  return (row.has('published') && row.text('published') === '') || readHidden(row);
}

/** `options` is undefined for a product that is its own SKU. */
function readSku(row: Row, options: OptionPair[] | undefined): SkuDraft {
  const backorders = (): boolean =>
    !readFlag(row, 'defaultBackorders') && ['1', '2'].includes(row.keyword('backorders'));
  return {
    row,
    options: options ?? [],
    code: readCode(row),
    image: (options && readImage(readImages(row).find(isWebAddress))) ?? undefined,
    ...readPrices(row),
    stock: readStock(row),
    sellsPastZero: ifPresent(row, ['backorders'], () => backorders() && !isSoldOut(row)),
    hidden: options && isOffline(row),
  };
}

function isSoldOut(row: Row): boolean {
  return row.choice('inStock', FLAGS, '1 or 0') === false;
}

function readStock(row: Row): SkuDraft['stock'] {
  if (row.keyword('tracker') === '0' && !readFlag(row, 'defaultTracker')) return null;
  const count = row.count('stock');
  if (isSoldOut(row)) return Math.min(count ?? 0, 0);
  return ifPresent(row, ['stock', 'inStock'], () => count ?? null);
}
