import { PassThrough } from 'node:stream';
import { text as readText } from 'node:stream/consumers';
import { bounds, isHandle, sanitiseDescription } from '@pannier/catalog-files';
import { MAX_AMOUNT } from '@pannier/money';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { createId } from '../catalog/create-id.js';
import { deriveColumns } from '../catalog/derived-columns.js';
import { openTestCatalog, type TestCatalog } from '../import/testing/test-catalog.js';
import { exportCatalog } from './export-catalog.js';

/** Pieces that mean something to CSV, to a spreadsheet or to the importer. */
const AWKWARD = [
  ...`=+-@'",;|\\<>& \t\r\n`,
  ...['\r\n', '\\n', '007', '1e5', 'Total', 'e\u0301', '\u200b', '＝', '<b>', '&amp;', '🧸'],
];

const text = fc
  .string({ unit: fc.oneof(fc.constantFrom(...AWKWARD), fc.constantFrom(...'abÄ')), maxLength: 5 })
  .map((value) => value.trim());
const name = text.filter(Boolean);
const amount = fc.integer({ min: 0, max: MAX_AMOUNT });

const sku = fc.record({
  code: text,
  options: fc.uniqueArray(fc.record({ key: name, value: name }), {
    maxLength: 5,
    selector: ({ key }) => key,
  }),
  image: fc.constantFrom(null, '/a.svg', '/own.svg'),
  price: amount,
  compare_at_price: fc.option(amount),
  stock: fc.option(fc.integer({ min: -bounds.stock, max: bounds.stock })),
  sells_past_zero: fc.boolean(),
  hidden: fc.boolean(),
});

const product = fc.record({
  handle: name.filter(isHandle),
  title: name,
  description: text.map(sanitiseDescription),
  images: fc.array(fc.constantFrom('/a.svg', 'https://a.test/w,1.jpg?x=1;2'), { maxLength: 5 }),
  hidden: fc.boolean(),
  categories: fc.uniqueArray(name, { maxLength: 3 }),
  skus: fc.array(sku, { minLength: 1, maxLength: 4 }),
});
type Product = typeof product extends fc.Arbitrary<infer Value> ? Value : never;

const catalog = fc.uniqueArray(product, { minLength: 1, selector: ({ handle }) => handle });

let shop: TestCatalog;
beforeAll(async () => {
  shop = await openTestCatalog();
});
beforeEach(() => shop.clear());
afterAll(() => shop.close());

async function store({ categories, skus, ...details }: Product): Promise<void> {
  const sql = shop.database;
  const id = createId();
  const categoryIds = categories.map((category) => Buffer.from(category).toString('hex'));
  for (const [index, categoryId] of categoryIds.entries()) {
    const row = { id: categoryId, name: categories[index]! };
    await sql
      .insertInto('categories')
      .values(row)
      .onConflict((on) => on.doNothing())
      .execute();
  }
  const derived = deriveColumns(details.title, skus);
  const row = { id, ...details, ...derived, category_ids: categoryIds };
  await sql.insertInto('products').values(row).execute();
  const skuRows = skus.map((each, position) => ({
    ...each,
    id: createId(),
    product_id: id,
    position,
    options: JSON.stringify(each.options),
  }));
  await sql.insertInto('skus').values(skuRows).execute();
}

async function exportText(): Promise<string> {
  const output = new PassThrough();
  const [csv] = await Promise.all([readText(output), exportCatalog(shop, output)]);
  return csv;
}

describe('an export', () => {
  it('gives an empty shop the same catalog, and its own shop no change', async () => {
    const roundTrip = fc.asyncProperty(catalog, async (products) => {
      await shop.clear();
      for (const each of products) await store(each);
      const csv = await exportText();
      expect(await shop.import(csv)).toMatchObject({ problems: [], unchanged: products.length });

      await shop.clear();
      await shop.import(csv);
      expect(await shop.products()).toMatchObject(products);
    });
    await fc.assert(roundTrip, { seed: 7, numRuns: 30 });
  });

  it('has no cell that a spreadsheet would run', async () => {
    for (const each of fc.sample(product, { seed: 7, numRuns: 60 })) {
      await store({ ...each, handle: each.handle + createId() });
    }
    const cells = parse(await exportText()).flat();
    expect(cells.filter((cell) => /^\s*[=+\-@＝]/.test(cell) && !/^-\d+$/.test(cell))).toEqual([]);
  });

  it("is in Shopify's layout", async () => {
    await shop.import(['title,price,sku,stock,category', '=Kite,12.5,007,3,Wind;Toys']);
    expect(parse(await exportText(), { columns: true })).toMatchObject([
      {
        Handle: 'kite',
        Title: "'=Kite",
        Type: 'Wind',
        'Extra Categories': 'Toys',
        'Option1 Value': 'Default Title',
        'Variant SKU': "'007",
        'Variant Inventory Qty': '3',
        'Variant Price': '12.50',
      },
    ]);
  });
});
