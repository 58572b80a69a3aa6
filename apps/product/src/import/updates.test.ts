import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { openTestCatalog } from './testing/test-catalog.js';

const CATALOG = [
  'Handle,Title,Option1 Name,Option1 Value,Variant SKU,Variant Inventory Tracker,Variant Inventory Qty,Variant Price,Variant Compare At Price',
  'rain-hat,Rain Hat,Size,S,HAT-S,shopify,1,20.00,',
  'rain-hat,,,L,HAT-L,shopify,5,22.00,30',
  'mug,Mug,Title,Default Title,MUG,shopify,2,8,',
  'sock,Sock,Size,S,SOCK,shopify,3,4,',
  'sock,,,L,SOCK,shopify,3,4,',
  'belt,Belt,Size,S,,shopify,3,9,',
  'belt,,,L,,shopify,3,9,',
];
const INVENTORY = 'Handle,Title,Option1 Name,Option1 Value,SKU,Location,Available,On hand';

let shop, before;
beforeAll(async () => {
  shop = await openTestCatalog();
});
beforeEach(async () => {
  await shop.clear();
  await shop.import(CATALOG);
  before = await shop.products();
});
afterAll(() => shop.close());

/** Every value of the catalog that is not as it was, by its path. */
async function changes() {
  const flatten = (value, path) =>
    value && typeof value === 'object'
      ? Object.entries(value).flatMap(([key, inner]) => flatten(inner, `${path}.${key}`))
      : [[path, value]];
  const [old, now] = [before, await shop.products()].map(
    (products) => new Map(products.flatMap((product) => flatten(product, product.handle))),
  );
  const paths = [...old.keys(), ...now.keys()].filter((path) => old.get(path) !== now.get(path));
  return Object.fromEntries(paths.map((path) => [path, now.get(path)]));
}

describe('a file of codes with prices or stock', () => {
  it.each([
    ['SKU,Name,Price\nHAT-L,Rain Hat large,25.00', { 'rain-hat.skus.1.price': 2500 }],
    ['SKU,Name,Price\nMUG,Big mug,9', { 'mug.price': 900, 'mug.skus.0.price': 900 }],
    ['SKU,Name,Price,Qty\nMUG,Mug,8,', {}],
    ['SKU,In stock?\nMUG,1\nHAT-S,0', { 'rain-hat.skus.0.stock': 0 }],
    ['SKU,Stock\nMUG,in stock\nHAT-S,unlimited', { 'rain-hat.skus.0.stock': null }],
    ['SKU,Stock\nHAT-S,parent\nMUG,4', { 'mug.skus.0.stock': 4 }],
    ['Code,Price\nhat-l,19', { 'rain-hat.price': 1900, 'rain-hat.skus.1.price': 1900 }],
    [
      'SKU,Qty,Price\nHAT-S,9,\nHAT-L,,23\nMUG,,',
      { 'rain-hat.skus.0.stock': 9, 'rain-hat.skus.1.price': 2300 },
    ],
    [
      'SKU,Sale price\nMUG,6',
      { 'mug.price': 600, 'mug.skus.0.price': 600, 'mug.skus.0.compare_at_price': 800 },
    ],
    ['SKU,Price,Sale price\nHAT-L,22,', { 'rain-hat.skus.1.compare_at_price': null }],
    [
      'Handle,Title,Variant SKU,Variant Price\nrain-hat,Rain Hat,HAT-L,25',
      { 'rain-hat.skus.1.price': 2500 },
    ],
    ['ID,UGS,Nom,Tarif régulier\n7,HAT-L,Chapeau,25', { 'rain-hat.skus.1.price': 2500 }],
    ['sku,store_view_code,qty\nMUG,,7.0000', { 'mug.skus.0.stock': 7 }],
    [
      `${INVENTORY}\nrain-hat,,Size,L,HAT-L,Shed,3,3\nrain-hat,,Size,L,HAT-L,Stall,4,4`,
      { 'rain-hat.skus.1.stock': 7 },
    ],
    [
      `${INVENTORY}\nsock,,Size,L,SOCK,Shed,1,1\nbelt,,Size,L,,Shed,2,2`,
      { 'sock.skus.1.stock': 1, 'belt.skus.1.stock': 2 },
    ],
  ])('changes those values and nothing else: %j', async (file, changed) => {
    expect(await shop.import(file)).toMatchObject({
      outcome: 'imported',
      update: true,
      created: 0,
    });
    expect(await changes()).toEqual(changed);
    expect(await shop.import(file)).toMatchObject({ updated: 0 });
  });

  it.each([
    ['SKU,Qty\nHAT-S,9\nHAT-X,2', 'No SKU in the shop has the code "HAT-X".'],
    [
      'SKU,Name,Price,Qty\nHAT-S,Hat,20,9\nHAT-X,Hat,20,2',
      'No SKU in the shop has the code "HAT-X".',
    ],
    [
      'SKU,Qty\nHAT-S,9\nSOCK,2',
      '2 SKUs have the code "SOCK", as in "Sock". Each needs a code of its own.',
    ],
    ['SKU,Qty\nHAT-S,9\nhat-s,2', 'Row 2 is for the same SKU.'],
    ['SKU,Qty\nHAT-S,9\n,2', 'The code is empty.'],
    [
      `${INVENTORY}\nrain-hat,,Size,S,HAT-S,Shed,9,9\nbelt,,Size,XL,,Shed,2,2`,
      'No SKU in the shop has the handle "belt" and these options.',
    ],
  ])('has a bad row in %j', async (file, reason) => {
    expect(await shop.import(file)).toMatchObject({
      outcome: 'refused',
      problems: [{ row: 3, column: 'SKU', reason }],
    });
    expect(await changes()).toEqual({});
    await shop.import(file, { skipInvalid: true });
    expect(await changes()).toEqual({ 'rain-hat.skus.0.stock': 9 });
  });

  it('writes nothing in a dry run, and cannot replace the catalog', async () => {
    expect(await shop.import('SKU,Qty\nMUG,9', { dryRun: true })).toMatchObject({
      outcome: 'checked',
      updated: 1,
    });
    await expect(shop.import('SKU,Qty\nMUG,9', { replace: true })).rejects.toThrow(
      'Leave out --replace',
    );
    expect(await changes()).toEqual({});
  });

  it('gives a product the price of its cheapest SKU, however far apart their rows are', async () => {
    const others = Array.from({ length: 1600 }, (_, index) => `K${index},1`);
    await shop.import(['SKU,Price,Name', ...others.map((row) => `${row},Kite`)]);
    await shop.import(['SKU,Price', 'HAT-S,40', ...others, 'HAT-L,50']);
    expect((await shop.products())[0].price).toBe(4000);
  });

  it('passes over the products that --replace hid, and leaves them hidden', async () => {
    await shop.import('SKU,Name,Price\nHAT-S,Small hat,20', { replace: true });
    before = await shop.products();
    await shop.import('SKU,Qty\nHAT-S,9\nMUG,7');
    expect(await changes()).toEqual({ 'small-hat.skus.0.stock': 9, 'mug.skus.0.stock': 7 });
  });
});

describe('a file of products', () => {
  it("still adds and renames its own products, beside the shop's", async () => {
    await shop.import('SKU,Name,Price\nK,Kite,1');
    const report = await shop.import('SKU,Name,Price\nK,Big kite,2\nT,Top,3');
    expect(report).toMatchObject({ update: false, created: 1, updated: 1 });
  });

  it.each([
    'SKU,Name,Price,Category\nHAT-L,Rain Hat large,25,Hats',
    'SKU,Name,Price,Option\nHAT-L,Rain Hat,25,L',
    'SKU,Name,Published,Regular price\nHAT-L,Rain Hat - L,1,25',
    'sku,attribute_set_code,name,visibility,price\nHAT-L,Default,Hat-L,Not Visible Individually,25',
  ])('makes no copy of a SKU from %j, and says how to update it', async (file) => {
    expect(await shop.import(file, { skipInvalid: true })).toMatchObject({
      outcome: 'refused',
      problems: [{ reason: expect.stringContaining('pass --update') }],
    });
    await shop.import(file, { update: true });
    expect(await changes()).toEqual({ 'rain-hat.skus.1.price': 2500 });
  });
});

it('keeps a count through a feed that only says "in stock"', async () => {
  const feed = 'id,title,image_link,price,availability\nTEA,Tea,,5 USD,in_stock';
  for (const file of [feed, 'SKU,Stock\nTEA,2', feed]) await shop.import(file);
  expect((await shop.products()).at(-1).skus).toMatchObject([{ stock: 2 }]);
});
