import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { openTestCatalog, type TestCatalog } from './testing/test-catalog.js';

const SHOPIFY = 'Handle,Title,Option1 Name,Option1 Value,Variant SKU,Variant Price';

let shop: TestCatalog;
beforeAll(async () => {
  shop = await openTestCatalog();
});
beforeEach(() => shop.clear());
afterAll(() => shop.close());

async function ids(): Promise<string[][]> {
  return (await shop.products()).map(({ id, skus }) => [id, ...skus.map((sku) => sku.id)]);
}

async function visibleTitles(): Promise<string[]> {
  return (await shop.products()).filter(({ hidden }) => !hidden).map(({ title }) => title);
}

describe('an import', () => {
  const withBadRow = ['title,price,category', 'Kite,10,Wind', 'Top,cheap,Wood'];

  it('writes nothing when a row is bad', async () => {
    expect(await shop.import(withBadRow)).toMatchObject({ outcome: 'refused', invalidRows: 1 });
    expect(await shop.products()).toEqual([]);
    expect(await shop.database.selectFrom('categories').selectAll().execute()).toEqual([]);
  });

  it('writes the good rows with skipInvalid', async () => {
    const report = await shop.import(withBadRow, { skipInvalid: true });
    expect(report).toMatchObject({ outcome: 'imported', created: 1, invalidRows: 1 });
    expect(await shop.products()).toMatchObject([{ title: 'Kite', categories: ['Wind'] }]);
  });

  it('reports the same in a dry run, and writes nothing', async () => {
    await shop.import(['title,price', 'Kite,1', 'Ball,1']);
    const before = await shop.products();
    const file = ['title,price,category', 'Kite,2,Wind', 'Top,3,Wood'];
    const rehearsal = await shop.import(file, { replace: true, dryRun: true });
    expect(await shop.products()).toEqual(before);
    expect(rehearsal).toEqual({
      ...(await shop.import(file, { replace: true })),
      outcome: 'checked',
    });
  });

  it('gives namesakes handles of their own, across batches and imports', async () => {
    const rows = Array.from({ length: 1600 }, (_, index) => `Kite,1,K${index}`);
    await shop.import(['title,price,sku', ...rows.slice(0, 10)]);
    expect(await shop.import(['title,price,sku', ...rows])).toMatchObject({ unchanged: 10 });
    expect((await shop.products()).at(-1)?.handle).toBe('kite-1600');
  });

  it('counts every bad row of a large file, and lists the first', async () => {
    const report = await shop.import(['title,price', ...Array<string>(10_001).fill(',1')]);
    expect([report.invalidRows, report.problems.length]).toEqual([10_001, 10_000]);
  });

  it('takes turns with another, so that no product is made twice', async () => {
    const file = ['title,price', 'Kite,1'];
    await Promise.all([shop.import(file), shop.import(file)]);
    expect(await visibleTitles()).toEqual(['Kite']);
  });
});

describe('importing again', () => {
  it.each([
    ['a handle', SHOPIFY, 'kite,Kite,Size,S,K1,1', 'kite,Big kite,Size,S,K2,2'],
    ['a WooCommerce id', 'ID,Name,SKU,Regular price', '7,Kite,K1,1', '7,Big kite,K2,2'],
    ['a title and a code', 'ID,Name,SKU,Regular price', '7,Kite,K1,1', '8,Kite,K1,2'],
    ['a Wix id', 'handleId,fieldType,name,price', 'p,Product,Kite,1', 'p,Product,Big kite,2'],
    ['a code', 'title,price,sku', 'Kite,1,K1', 'Big kite,2,K1'],
    ['a title', 'title,price', 'Kite,1', 'kite,2'],
    ['a title that gained a code', 'title,price,sku', 'Kite,1,', 'Kite,2,K1'],
  ])('keeps the ids of a product known by %s', async (_, header, first, second) => {
    await shop.import([header, first]);
    const before = await ids();
    expect(await shop.import([header, second])).toMatchObject({ created: 0, updated: 1 });
    expect(await ids()).toEqual(before);
    expect(await shop.products()).toMatchObject([{ price: 200, skus: [{ price: 200 }] }]);
  });

  it.each([
    ['Title,Variant Price', 'Чайник 水筒', 'чаиник-水-筒'],
    ['Handle,Title,Price', 'мой чай,Чайник', 'мои-чаи'],
  ])(
    'finds a product of %s by the handle that 0.1.0 made, which stays',
    async (header, cells, handle) => {
      await shop.import([header, `${cells},1`]);
      await shop.database.updateTable('products').set({ handle }).execute();
      await shop.import([header, `${cells},2`]);
      expect(await shop.products()).toMatchObject([{ handle, price: 200 }]);
    },
  );

  it('keeps the picture of a SKU where the file has no column for it', async () => {
    await shop.import([`${SHOPIFY},Variant Image`, 'kite,Kite,Size,S,,1,https://a.test/s.jpg']);
    await shop.import([SHOPIFY, 'kite,Kite,Size,S,,2']);
    expect(await shop.products()).toMatchObject([
      { skus: [{ price: 200, image: 'https://a.test/s.jpg' }] },
    ]);
  });

  it('sells no more of a shared stock than there is, whichever SKU orders hold', async () => {
    const sql = shop.database;
    const file = (total) => ['TITLE,PRICE,QUANTITY,VARIATION 1 VALUES', `Kite,1,${total},"A,B,C"`];
    await shop.import(file(9));
    await sql.updateTable('skus').set({ stock: 0, held: 3 }).where('position', '=', 2).execute();
    await shop.import(file(4));
    const skus = await sql.selectFrom('skus').select('stock').orderBy('position').execute();
    expect(skus.map(({ stock }) => stock)).toEqual([0, 1, 0]);
  });

  it('keeps namesakes apart when their rows change places', async () => {
    await shop.import(['title,price', 'Kite,1', 'Kite,2']);
    expect(await shop.import(['title,price', 'Kite,2', 'Kite,1'])).toMatchObject({ unchanged: 2 });
  });

  it('follows SKUs through a new order and a renamed option, and removes the rest', async () => {
    await shop.import([SHOPIFY, 'kite,Kite,Size,S,,1', 'kite,,,M,KM,2', 'kite,,,L,,3']);
    const [product, small, medium] = (await ids())[0]!;
    const report = await shop.import([SHOPIFY, 'kite,Kite,Span,Medium,KM,2', 'kite,,,S,,1']);
    expect(report.removedSkus).toBe(1);
    expect(await ids()).toEqual([[product, medium, small]]);
  });

  it('keeps what the file has no column for, and clears what it leaves empty', async () => {
    await shop.import(['title,price,stock,category,description', 'Kite,1,5,Wind,Flies']);
    await shop.import(['title,price,description', 'Kite,2,']);
    expect(await shop.products()).toMatchObject([
      { categories: ['Wind'], description: null, skus: [{ stock: 5 }] },
    ]);
  });

  it('leaves alone the SKUs and the products of skipped rows', async () => {
    await shop.import([SHOPIFY, 'kite,Kite,Size,S,,1', 'kite,,,L,,3', 'top,Top,,,,2']);
    const before = await shop.products();
    const file = [SHOPIFY, 'kite,Kite,Size,S,,oops', 'kite,,,L,,3', 'top,Top,,,,oops'];
    await shop.import(file, { skipInvalid: true, replace: true });
    expect(await shop.products()).toEqual(before);
  });
});

describe('replace', () => {
  beforeEach(() => shop.import(['title,price', 'Kite,1', 'Top,2']));

  it('hides what the file lacks, until a file has it again', async () => {
    const report = await shop.import(['title,price', 'Kite,1', 'Ball,3'], { replace: true });
    expect(report.hidden).toBe(1);
    expect(await visibleTitles()).toEqual(['Kite', 'Ball']);
    await shop.import(['title,price', 'Top,2']);
    expect(await visibleTitles()).toEqual(['Kite', 'Top', 'Ball']);
  });

  it('never empties the shop for a file without a valid product', async () => {
    const options = { replace: true, skipInvalid: true };
    await expect(shop.import(['title,price'], options)).rejects.toThrow('no products');
    expect((await shop.import(['title,price', 'Ball,x'], options)).outcome).toBe('refused');
    expect(await visibleTitles()).toEqual(['Kite', 'Top']);
  });
});
