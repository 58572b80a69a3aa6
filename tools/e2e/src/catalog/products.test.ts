import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  asAdmin,
  codesOf,
  type ProductService,
  SAVE_PRODUCT,
  startProductService,
} from './product-service.js';

let service: ProductService;
beforeAll(async () => void (service = await startProductService()));
afterAll(() => service.close());

async function read(id: string, fields: string): Promise<unknown> {
  return (await service.data(`{ product(id: "${id}") { ${fields} } }`, {}, asAdmin)).product;
}

function dump(): Promise<unknown> {
  return service.database.query(`
    select (select json_agg(p order by id) from product.products p) as products,
      (select json_agg(s order by id) from product.skus s) as skus`);
}

describe('saveProduct', () => {
  it('keeps what an omitted variable stands for, on the first run and on repeats', async () => {
    const { id } = await service.save({
      title: 'Lamp',
      description: 'Bright',
      skus: [{ price: 5, stock: 7 }],
    });
    const { skus } = await read(id, 'skus { id }');
    const save = `mutation ($id: ID, $sku: ID, $text: String, $stock: Int) {
      saveProduct(input: { id: $id, title: "Lamp", description: $text, skus: [{ id: $sku, price: 5, stock: $stock }] }) {
        description
        skus { stock }
      }
    }`;
    const run = async (more = {}) =>
      (await service.data(save, { id, sku: skus[0].id, ...more }, asAdmin)).saveProduct;

    const kept = { description: 'Bright', skus: [{ stock: 7 }] };
    expect([await run(), await run(), await run()]).toEqual([kept, kept, kept]);
    expect(await run({ text: null, stock: null })).toEqual({
      description: null,
      skus: [{ stock: null }],
    });
  });

  it('stores all that it is given, and derives the rest', async () => {
    const categoryIds = [await service.saveCategory('Wool'), await service.saveCategory('Hats')];
    const { id } = await service.save({
      title: ' Crème Hat ',
      description: '<p>Warm</p>',
      images: ['https://example.com/a b.png', '/b.png'],
      categoryIds,
      skus: [
        { code: 'L', options: [{ key: 'Size', value: 'L' }], price: '12.50', stock: 0 },
        { price: 9.99, compareAtPrice: 15 },
      ],
    });
    const fields = `handle title description price sku thumbnail images(limit: 1) all: images hidden
      categoryId category { name } categories { name }
      skus { code options { key value } price compareAtPrice stock available product { title } }`;
    const product = { title: 'Crème Hat' };
    expect(await read(id, fields)).toEqual({
      ...product,
      handle: 'creme-hat',
      description: '<p>Warm</p>',
      price: 9.99,
      sku: 'L',
      thumbnail: 'https://example.com/a%20b.png',
      images: ['https://example.com/a%20b.png'],
      all: ['https://example.com/a%20b.png', '/b.png'],
      hidden: false,
      categoryId: categoryIds[0],
      category: { name: 'Wool' },
      categories: [{ name: 'Wool' }, { name: 'Hats' }],
      skus: [
        {
          code: 'L',
          options: [{ key: 'Size', value: 'L' }],
          price: 12.5,
          compareAtPrice: null,
          stock: 0,
          available: false,
          product,
        },
        {
          code: '',
          options: [],
          price: 9.99,
          compareAtPrice: 15,
          stock: null,
          available: true,
          product,
        },
      ],
    });
  });

  it('keeps what is left out, empties what is null, and removes the SKUs left out', async () => {
    const { id, skus } = await service.save({
      handle: 'kept',
      description: 'Kept',
      images: ['/a.png'],
      skus: [{ price: 1 }, { code: 'B', price: 2, compareAtPrice: 3, stock: 7 }],
    });
    const fields = 'handle description images price skus { id code compareAtPrice stock }';
    const sku = { id: skus[1]?.id, price: 2 };

    await service.save({ id, title: 'Renamed', skus: [sku] });
    expect(await read(id, fields)).toEqual({
      handle: 'kept',
      description: 'Kept',
      images: ['/a.png'],
      price: 2,
      skus: [{ id: sku.id, code: 'B', compareAtPrice: 3, stock: 7 }],
    });

    const emptied = { ...sku, compareAtPrice: null, stock: null };
    await service.save({ id, description: null, images: null, skus: [emptied] });
    expect(await read(id, fields)).toMatchObject({
      description: null,
      images: [],
      skus: [{ compareAtPrice: null, stock: null }],
    });
  });

  it("keeps a SKU's picture until it is emptied, and refuses one that is no address", async () => {
    const { id, skus } = await service.save({ skus: [{ price: 1, image: '/a b.png' }] });
    const save = (sku) => service.save({ id, skus: [{ id: skus[0].id, price: 2, ...sku }] });
    await save({});
    await expect(save({ image: 'javascript:run()' })).rejects.toThrow('input.skus[0].image');
    expect(await read(id, 'skus { image }')).toEqual({ skus: [{ image: '/a%20b.png' }] });
    await save({ image: null });
    expect(await read(id, 'skus { image }')).toEqual({ skus: [{ image: null }] });
  });

  it('gives products of one title handles of their own, also when they come at once', async () => {
    const twins = await Promise.all([1, 2, 3].map(() => service.save({ title: 'Twin' })));
    const handles = await Promise.all(twins.map(({ id }) => read(id, 'handle')));
    expect(handles).toEqual(
      expect.arrayContaining([{ handle: 'twin' }, { handle: 'twin-2' }, { handle: 'twin-3' }]),
    );
  });

  it('sanitises the description', async () => {
    const { id } = await service.save({
      description: '<p onclick="x()">Hi<script>x()</script> <a href="javascript:x()">there</a></p>',
    });
    expect(await read(id, 'description')).toEqual({ description: '<p>Hi <a>there</a></p>' });
  });

  describe('refuses, and changes nothing for', () => {
    let existing: string;
    beforeAll(async () => {
      existing = (await service.save()).id;
      await service.save({ handle: 'taken' });
    });
    const option = { key: 'Size', value: 'L' };
    const sku = (fields: object): object => ({ skus: [{ price: 1, ...fields }] });

    it.each([
      ['a blank title', { title: ' ' }, 'BAD_USER_INPUT', '"input.title" is blank.'],
      ['a long title', { title: 'x'.repeat(501) }, 'BAD_USER_INPUT', '500 characters'],
      ['a NUL', { title: 'a\0b' }, 'BAD_USER_INPUT', 'NUL'],
      ['no SKU', { skus: [] }, 'BAD_USER_INPUT', 'at least one SKU'],
      [
        'a negative price',
        sku({ price: -1 }),
        'BAD_USER_INPUT',
        '"input.skus[0].price" is negative.',
      ],
      ['too many decimals', sku({ price: 1.001 }), 'BAD_USER_INPUT', 'decimals'],
      ['too many digits', sku({ price: '1e15' }), 'BAD_USER_INPUT', '15 digits'],
      ['negative stock', sku({ stock: -1 }), 'BAD_USER_INPUT', 'is negative'],
      ['an option given twice', sku({ options: [option, option] }), 'BAD_USER_INPUT', 'key twice'],
      ['a script as an image', { images: ['javascript:x()'] }, 'BAD_USER_INPUT', 'http(s) URL'],
      ['a handle in use', { handle: 'taken' }, 'BAD_USER_INPUT', 'another product'],
      ['a handle with a slash', { handle: 'a/b' }, 'BAD_USER_INPUT', 'URL'],
      [
        'a SKU given twice',
        {
          skus: [
            { id: 'a', price: 1 },
            { id: 'a', price: 1 },
          ],
        },
        'BAD_USER_INPUT',
        'id twice',
      ],
      ['an unknown product', { id: 'nothing' }, 'NOT_FOUND', 'no product'],
      ['an unknown category', { categoryIds: ['nothing'] }, 'NOT_FOUND', 'no category'],
      ['a SKU that is not its own', sku({ id: 'nothing' }), 'NOT_FOUND', 'no SKU'],
    ])('%s', async (_name, changes, code, message) => {
      const before = await dump();
      const input = { id: existing, title: 'Changed', skus: [{ price: 5 }], ...changes };
      const answer = await service.query(SAVE_PRODUCT, { input }, asAdmin);
      expect(codesOf(answer)).toEqual([code]);
      expect(answer.errors?.[0]?.message).toContain(message);
      expect(await dump()).toEqual(before);
    });
  });
});

describe('the other mutations', () => {
  it('delete a product', async () => {
    const { id } = await service.save();
    await read(id, 'id');
    await service.data(`mutation { deleteProduct(id: "${id}") }`, {}, asAdmin);
    expect(await read(id, 'id')).toBeNull();
  });

  it('rename a category, and delete it without its products', async () => {
    const categoryId = await service.saveCategory('Old');
    const { id } = await service.save({ categoryIds: [categoryId] });
    const fields = 'categoryId categories { name }';
    await read(id, fields);

    const rename = `mutation { saveCategory(input: { id: "${categoryId}", name: "New" }) { id } }`;
    await service.data(rename, {}, asAdmin);
    expect(await read(id, fields)).toEqual({ categoryId, categories: [{ name: 'New' }] });
    await expect(service.saveCategory('New')).rejects.toThrow('another category');

    await service.data(`mutation { deleteCategory(id: "${categoryId}") }`, {}, asAdmin);
    expect(await read(id, fields)).toEqual({ categoryId: null, categories: [] });
  });

  it.each([
    ['deleteProduct(id: "nothing")', 'NOT_FOUND'],
    ['deleteCategory(id: "nothing")', 'NOT_FOUND'],
    ['saveCategory(input: { id: "nothing", name: "A" }) { id }', 'NOT_FOUND'],
    ['saveCategory(input: { name: " " }) { id }', 'BAD_USER_INPUT'],
    ['setStock(skuId: "nothing", stock: 1) { id }', 'NOT_FOUND'],
    ['setStock(skuId: "nothing", stock: -1) { id }', 'BAD_USER_INPUT'],
  ])('refuse %s with %s', async (field, code) => {
    expect(codesOf(await service.query(`mutation { ${field} }`, {}, asAdmin))).toEqual([code]);
  });

  it('never show a value from before an earlier mutation of the same request', async () => {
    const { id, skus } = await service.save();
    const setStock = (stock: number | null): string =>
      `setStock(skuId: "${skus[0]?.id}", stock: ${stock}) { stock product { title skus { stock } } }`;
    const input = `{ id: "${id}", title: "New", skus: [{ id: "${skus[0]?.id}", price: 1, stock: 5 }] }`;
    const result = (title: string, stock: number | null): object => ({
      stock,
      product: { title, skus: [{ stock }] },
    });
    const mutation = `mutation {
      a: ${setStock(1)} b: ${setStock(2)}
      c: saveProduct(input: ${input}) { title skus { stock } }
      d: ${setStock(null)} }`;
    expect(await service.data(mutation, {}, asAdmin)).toEqual({
      a: result('Toy', 1),
      b: result('Toy', 2),
      c: { title: 'New', skus: [{ stock: 5 }] },
      d: result('New', null),
    });
  });
});

it('refuses a negative number of images', async () => {
  const { id } = await service.save();
  const answer = await service.query(`{ product(id: "${id}") { images(limit: -1) } }`);
  expect(codesOf(answer)).toEqual(['BAD_USER_INPUT']);
});

it.each([
  ['JPY', 1200, 1.5],
  ['KWD', 1.005, 1.0005],
])('counts in %s', async (currency, price, tooFine) => {
  const shop = await startProductService({ PANNIER_CURRENCY: currency, PANNIER_DEMO: '1' });
  try {
    const { id } = await shop.save({ skus: [{ price }] });
    expect(await shop.data(`{ shop { currency } product(id: "${id}") { price } }`)).toEqual({
      shop: { currency },
      product: { price },
    });
    expect((await shop.get(`/products/${id}?include=price`)).body).toEqual({ id, price });
    await expect(shop.save({ skus: [{ price: tooFine }] })).rejects.toThrow('too many decimals');
  } finally {
    await shop.close();
  }
});
