import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { Merchant, race, Shopper, times } from '../carts/testing/index.js';
import {
  createScratchFolder,
  openTenant,
  runPannier,
  startShop,
  testToken,
} from '../harness/index.js';
import { startProductService } from './product-service.js';

const shop = await startShop({ env: { PANNIER_DEMO: '0' } });
const replica = await startProductService({}, shop.database);
afterAll(async () => {
  await replica.close();
  await shop.close();
});
const [merchant, colleague] = [await Merchant.of(shop), await Merchant.of(replica)];
const shopper = new Shopper(shop);

const PRODUCT = '{ id handle title version skus { id price stock } }';
const read = ({ productId }, asker: Shopper = merchant) =>
  asker.ask(`{ product(id: "${productId}") ${PRODUCT} }`);
const save = (input, asker = merchant) =>
  asker.ask(`mutation ($input: ProductInput!) { saveProduct(input: $input) ${PRODUCT} }`, {
    input: { title: 'Toy', ...input },
  });
const hide = (ids, hidden, asker: Shopper = merchant) =>
  asker.ask(`mutation ($ids: [ID!]!) { setProductsHidden(ids: $ids, hidden: ${hidden}) }`, { ids });
const remove = (ids, asker: Shopper = merchant) =>
  asker.ask('mutation ($ids: [ID!]!) { deleteProducts(ids: $ids) }', { ids });
const outdated = { code: 'INVALID_STATE', field: 'input.expectedVersion' };

describe('a version', () => {
  it('differs after each change that a save can make, and is accepted by the next', async () => {
    let product = await save({ skus: [{ price: 1 }, { price: 2 }] });
    const [first, second] = product.skus.map(({ id, price }) => ({ id, price }));
    const changes = [
      { title: 'Top' },
      { handle: 'other' },
      { description: 'Spins.' },
      { images: ['/top.png'] },
      { hidden: true },
      { categoryIds: [await merchant.set('Category', { name: 'Tops' })] },
      { taxClass: 'reduced' },
      ...[
        { code: 'T' },
        { options: [{ key: 'Size', value: 'M' }] },
        { image: '/top.png' },
        { compareAtPrice: 9 },
        { sellsPastZero: true },
        { hidden: true },
      ].map((change) => ({ skus: [first, { ...second, ...change }] })),
      { skus: [first, { ...second, price: 3 }] },
      { skus: [second, first] },
      { skus: [second] },
    ];
    const versions = new Set([product.version]);
    for (const change of changes) {
      const { id, title, version: expectedVersion } = product;
      product = await save({ id, title, expectedVersion, skus: [first, second], ...change });
      versions.add(product.version);
    }
    expect(versions.size).toBe(changes.length + 1);
  });

  it('is the same by every way of reading, through a sale, and for admins alone', async () => {
    const toy = await merchant.list({ stock: 1 }, { title: 'Kite', handle: 'kite' });
    const { version } = await read(toy);
    await shopper.buy(toy);
    for (let run = 0; run < 2; run++) {
      expect(await merchant.ask('{ productByHandle(handle: "kite") { version } }')).toEqual({
        version,
      });
      expect(await merchant.ask('{ products(search: "kite") { nodes { version } } }')).toEqual({
        nodes: [{ version }],
      });
    }
    expect(await read(toy, shopper)).toMatchObject({ version: null });
  });

  it('is outdated by an import, a bulk change and the removal of a category', async () => {
    const folder = await createScratchFolder();
    onTestFinished(() => folder.remove());
    const file = join(folder.path, 'prices.csv');
    await writeFile(file, 'Handle,Title,Price\nyo-yo,Toy,12\n');
    const category = await merchant.set('Category', { name: 'Strings' });
    const toy = await merchant.list({}, { handle: 'yo-yo', categoryIds: [category] });
    for (const change of [
      () => merchant.ask(`mutation { deleteCategory(id: "${category}") }`),
      () => hide([toy.productId], true),
      () => runPannier(['import', file], { env: shop.env }),
    ]) {
      const { version: expectedVersion } = await read(toy);
      await change();
      await expect(merchant.change(toy, {}, { expectedVersion })).rejects.toMatchObject(outdated);
    }
    expect((await read(toy)).skus).toMatchObject([{ price: 12 }]);
  });

  it('loses no edit of admins who save at once through two replicas', async () => {
    const toy = await merchant.list({ price: 0 }, { title: 'x' });
    let refusals = 0;
    async function addOne(admin) {
      const { id, title, version, skus } = await read(toy, admin);
      const sku = { id: toy.skuId, price: skus[0].price + 1 };
      await save({ id, title: `${title}x`, expectedVersion: version, skus: [sku] }, admin).catch(
        (error) => {
          expect(error).toMatchObject(outdated);
          refusals++;
          return addOne(admin);
        },
      );
    }
    await Promise.all(times(10, (index) => addOne(index % 2 ? merchant : colleague)));
    expect(refusals).toBeGreaterThan(0);
    expect(
      await shop.database.query(`
      select title, price::int from product.products where id = '${toy.productId}'`),
    ).toEqual([{ title: 'x'.repeat(11), price: 1000 }]);
  });

  it('describes what a cache gave, when the database has moved on', async () => {
    const toy = await merchant.list();
    await read(toy);
    await shop.database.query(
      `update product.products set title = 'Unheard' where id = '${toy.productId}'`,
    );
    const { title, version: expectedVersion } = await read(toy);
    expect(title).toBe('Toy');
    await expect(merchant.change(toy, {}, { expectedVersion })).rejects.toMatchObject(outdated);
  });
});

describe('an expected stock', () => {
  it("is refused at its SKU, with today's stock, and nothing is saved", async () => {
    const [loose, counted] = await merchant.listVariants([{}, { stock: 5 }]);
    await shopper.buy([counted, 2]);
    const saveExpecting = (...expected) =>
      save({
        id: loose.productId,
        title: 'New',
        skus: [loose, counted].map(({ skuId }, index) => ({
          id: skuId,
          price: 10,
          stock: 9,
          expectedStock: expected[index],
        })),
      });
    await expect(saveExpecting(null, 5)).rejects.toMatchObject({
      code: 'INVALID_STATE',
      field: 'input.skus[1].stock',
      message: 'The stock has changed since it was read: it is now 3.',
      currentStock: 3,
    });
    await expect(saveExpecting(null, null)).rejects.toThrow('it is now 3.');
    await expect(saveExpecting(0, 3)).rejects.toThrow('it is now not tracked.');
    expect(await read(loose)).toMatchObject({
      title: 'Toy',
      skus: [{ stock: null }, { stock: 3 }],
    });
    expect((await saveExpecting(null, 3)).skus).toMatchObject([{ stock: 9 }, { stock: 9 }]);
  });

  it('undoes no sale among checkouts', async () => {
    const toy = await merchant.list({ stock: 100 });
    const carts = await Promise.all(times(30, () => shopper.fill(toy)));
    let added = 0;
    let isSelling = true;
    async function restock() {
      while (isSelling || added === 0) {
        const stock = await colleague.stockOf(toy);
        const { won, lost } = await race([
          colleague.change(toy, { stock: stock + 1000, expectedStock: stock }),
        ]);
        for (const refusal of lost) expect(refusal.field).toBe('input.skus[0].stock');
        added += won.length * 1000;
      }
    }
    async function sell() {
      for (const cart of carts) await shopper.checkout(cart);
      isSelling = false;
    }
    await Promise.all([restock(), sell()]);
    expect(await merchant.unitsOf(toy)).toEqual({ stock: 70 + added, held: 30 });
  });
});

describe('a bulk change', () => {
  it('hides, shows and deletes, in lists and caches too, and counts those that exist', async () => {
    const categoryIds = [await merchant.set('Category', { name: 'Drums' })];
    const drums = await Promise.all(
      times(3, () => merchant.list({}, { title: 'Drum', categoryIds })),
    );
    const ids = [drums[0].productId, drums[1].productId, drums[1].productId, 'unknown'];
    const seen = async () =>
      Object.values(
        await shop.data(`{
          one: product(id: "${ids[0]}") { title }
          found: products(search: "drum") { totalCount }
          listed: products(categoryId: "${categoryIds[0]}") { totalCount }
        }`),
      );
    const all = [{ title: 'Drum' }, { totalCount: 3 }, { totalCount: 3 }];
    const rest = [null, { totalCount: 1 }, { totalCount: 1 }];
    expect(await seen()).toEqual(all);
    expect([await hide(ids, true), await hide(ids, true), await seen()]).toEqual([2, 2, rest]);
    expect([await hide(ids, false), await seen()]).toEqual([2, all]);
    expect([await remove(ids), await remove(ids), await seen()]).toEqual([2, 0, rest]);
  });

  it('takes up to 250 ids', async () => {
    expect([await remove([]), await remove(times(250, String))]).toEqual([0, 0]);
    await expect(hide(times(251, String), true)).rejects.toThrow('"ids" has more than 250 items.');
  });

  it('does not deadlock with checkouts', async () => {
    const toys = await Promise.all(times(6, () => merchant.list({ stock: 100 })));
    const carts = await Promise.all(times(8, () => shopper.fill(...toys)));
    const checkouts = race(carts.map((cart) => shopper.checkout(cart)));
    expect(await remove(toys.map(({ productId }) => productId).reverse())).toBe(6);
    for (const { code } of (await checkouts).lost) expect(code).toBe('INVALID_STATE');
  });
});

it('lists low stock, lowest first, without what is hidden or not tracked', async () => {
  const north = await openTenant(shop, 'north');
  const owner = new Merchant(north, north.admin);
  await owner.listVariants([{ stock: 6 }, { stock: 5 }, {}, { stock: 1, hidden: true }]);
  await owner.list({ stock: 0 }, { hidden: true });
  await owner.list({ stock: 2 });
  await owner.buy([await owner.list({ stock: 0, sellsPastZero: true }), 3]);
  const list = async (given = '') =>
    (await owner.ask(`{ lowStock${given} { stock product { title } } }`)).map(({ stock }) => stock);
  expect(await list()).toEqual([-3, 2, 5]);
  expect(await list('(first: 2)')).toEqual([-3, 2]);
  expect(await list('(threshold: 6)')).toEqual([-3, 2, 5, 6]);
  await expect(list('(first: 251)')).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
});

it('says who is calling, and for which shop a token is', async () => {
  const ask = (token) => shop.query('{ caller { subject isAdmin isOperator } }', {}, { token });
  const callerOf = async (options) =>
    (await ask(options && (await testToken(options)))).data.caller;
  expect(await callerOf(undefined)).toBeNull();
  expect(await callerOf({ sub: 'ada' })).toEqual({
    subject: 'ada',
    isAdmin: false,
    isOperator: false,
  });
  expect(await callerOf({ admin: true })).toMatchObject({ isAdmin: true, isOperator: false });
  const { errors } = await ask(await testToken({ claims: { shop: 'south' } }));
  expect(errors[0].extensions).toEqual({ code: 'FORBIDDEN', tokenShop: 'south' });
});

it('keeps low stock and bulk changes for admins', async () => {
  const customer = new Shopper(shop, await testToken());
  const { lost } = await race([
    customer.ask('{ lowStock { id } }'),
    hide([], true, customer),
    remove([], customer),
  ]);
  expect(lost.map(({ code }) => code)).toEqual(times(3, () => 'FORBIDDEN'));
});
