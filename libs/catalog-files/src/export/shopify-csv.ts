import { formatAmount, type Amount, type Currency } from '@pannier/money';
import { stringify } from 'csv-stringify/sync';
import { NO_OPTIONS, type OptionPair } from '../drafts/draft.js';
import { joinCommaList } from '../rows/comma-list.js';
import { guardCode, guardFormula } from '../rows/formula-guard.js';

const SHOPIFY_OPTION_COUNT = 3;

/** Cells by header. */
type Cells = Record<string, string>;

export interface ExportedProduct {
  readonly handle: string;
  readonly title: string;
  readonly description: string | null;
  readonly images: readonly string[];
  readonly categories: readonly string[];
  readonly hidden: boolean;
  readonly skus: readonly ExportedSku[];
}

interface ExportedSku {
  readonly code: string;
  readonly options: readonly OptionPair[];
  readonly image: string | null;
  readonly price: Amount;
  readonly compare_at_price: Amount | null;
  readonly stock: number | null;
  readonly sells_past_zero: boolean;
  readonly hidden: boolean;
}

/** Writes products in Shopify's layout. `optionCount` is the most options that any SKU has. */
export async function* writeShopifyCsv(
  pages: AsyncIterable<readonly ExportedProduct[]>,
  { currency, optionCount }: { currency: Currency; optionCount: number },
): AsyncGenerator<string> {
  const header = headerRow(optionCount);
  yield toCsv([header]);
  for await (const products of pages) {
    const rows = products.flatMap((product) => productRows(product, currency));
    yield toCsv(rows.map((row) => header.map((column) => row[column] ?? '')));
  }
}

/** A spreadsheet that splits at semicolons or tabs must not find a formula after one. */
function toCsv(rows: string[][]): string {
  return stringify(rows, { quoted_match: /[;\t\r]/ });
}

/** Shopify's own columns come first. The rest hold what its layout has no place for. */
function headerRow(optionCount: number): string[] {
  const options = Array.from({ length: Math.max(optionCount, SHOPIFY_OPTION_COUNT) }, (_, index) =>
    optionColumns(index),
  );
  return [
    'Handle',
    'Title',
    'Body (HTML)',
    'Type',
    'Published',
    ...options.slice(0, SHOPIFY_OPTION_COUNT).flat(),
    'Variant SKU',
    'Variant Inventory Tracker',
    'Variant Inventory Qty',
    'Variant Inventory Policy',
    'Variant Fulfillment Service',
    'Variant Price',
    'Variant Compare At Price',
    'Image Src',
    'Image Position',
    'Variant Image',
    'Extra Categories',
    'Variant Hidden',
    ...options.slice(SHOPIFY_OPTION_COUNT).flat(),
  ];
}

/** Row n has the product's nth SKU and its nth image. The first has its other fields too. */
function productRows(product: ExportedProduct, currency: Currency): Cells[] {
  const { skus, images } = product;
  return Array.from({ length: Math.max(skus.length, images.length) }, (_, index) => {
    const [sku, image] = [skus[index], images[index]];
    return {
      Handle: guardFormula(product.handle),
      ...(index === 0 && productCells(product)),
      ...(sku && skuCells(sku, currency)),
      ...(sku && optionCells(optionsOf(sku), index === 0 ? [] : optionsOf(skus[0]))),
      ...(image && { 'Image Src': image, 'Image Position': String(index + 1) }),
    };
  });
}

function productCells({ title, description, hidden, categories }: ExportedProduct): Cells {
  const [category = '', ...extraCategories] = categories;
  return {
    Title: guardFormula(title),
    'Body (HTML)': guardFormula(description ?? ''),
    Type: guardFormula(category),
    'Extra Categories': guardFormula(joinCommaList(extraCategories)),
    Published: String(!hidden),
  };
}

function skuCells(sku: ExportedSku, currency: Currency): Cells {
  return {
    'Variant SKU': guardCode(sku.code),
    'Variant Inventory Tracker': sku.stock === null ? '' : 'shopify',
    'Variant Inventory Qty': String(sku.stock ?? ''),
    'Variant Inventory Policy': sku.sells_past_zero ? 'continue' : 'deny',
    'Variant Fulfillment Service': 'manual',
    'Variant Price': formatAmount(sku.price, currency),
    'Variant Compare At Price':
      sku.compare_at_price === null ? '' : formatAmount(sku.compare_at_price, currency),
    'Variant Image': sku.image ?? '',
    'Variant Hidden': String(sku.hidden),
  };
}

function optionsOf(sku: ExportedSku | undefined): readonly OptionPair[] {
  return sku?.options.length ? sku.options : [NO_OPTIONS];
}

/** A later row names an option only where its name is not that of the first row. */
function optionCells(options: readonly OptionPair[], firstRow: readonly OptionPair[]): Cells {
  const cells: Cells = {};
  for (const [index, { key, value }] of options.entries()) {
    const [nameColumn, valueColumn] = optionColumns(index);
    if (key !== firstRow[index]?.key) cells[nameColumn] = guardFormula(key);
    cells[valueColumn] = guardFormula(value);
  }
  return cells;
}

function optionColumns(index: number): [name: string, value: string] {
  return [`Option${index + 1} Name`, `Option${index + 1} Value`];
}
