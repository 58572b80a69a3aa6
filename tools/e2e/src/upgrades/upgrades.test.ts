import { readdirSync, readFileSync } from 'node:fs';
import { createTestDatabase, eventually, type TestDatabase } from '@pannier/testing';
import { saveFile } from '@pannier/testing/save-file';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Merchant } from '../carts/testing/index.js';
import { fixturePath, runPannier, testEnvironment, testToken } from '../harness/index.js';
import { readShops, readWholeShop, withShop } from './stored-shop.js';

/** Each is a `pannier backup` of one release, beside what that release's API showed of it. */
const releases = readdirSync(fixturePath('.'))
  .filter((name) => name.endsWith('.sql'))
  .map((name) => name.replace(/\.sql$/, ''));

async function loadRelease(release: string): Promise<TestDatabase> {
  const database = await createTestDatabase();
  onTestFinished(() => database.drop());
  const env = { DATABASE_URL: database.url };
  const { stderr } = await runPannier(['restore', fixturePath(`${release}.sql`)], { env });
  expect(stderr).toBe('Restored the shop.\n');
  return database;
}

describe.each(releases)('the data of release %s', (release) => {
  it('opens whole after the migrations, and takes new writes', async () => {
    const database = await loadRelease(release);
    const shown = JSON.parse(readFileSync(fixturePath(`${release}.json`), 'utf8'));
    const isFirst = release === '0.1.0';
    expect(await (isFirst ? readWholeShop(database) : readShops(database, release))).toEqual(shown);

    await withShop(database, async (shop) => {
      const admin = { token: await testToken({ admin: true }) };
      const { orders, carts, cart = carts.find(({ order }) => !order) } = shown.default ?? shown;
      const open = orders.nodes.find(({ status }) => status === 'OPEN');
      const writes = `mutation ($cart: ID!, $order: ID!) {
        saveProduct(input: { title: "Top", skus: [{ price: 1 }] }) { id }
        checkout(input: { cartId: $cart, userName: "Ada", address: "1 Toy Lane" }) { status }
        cancelOrder(id: $order) { status }
      }`;
      await shop.data(writes, { cart: cart.id, order: open.id }, admin);
    });
  });
});

it('refunds the rest of an order that 0.2.0 refunded in part, and numbers on', async () => {
  await withShop(await loadRelease('0.2.0'), async (shop) => {
    const merchant = await Merchant.of(shop);
    const { nodes } = await merchant.ask('{ orders { nodes { id number price refunded } } }');
    const { id, price } = nodes.find(({ refunded, price }) => refunded > 0 && refunded < price);
    await merchant.cancel(id);
    expect((await merchant.money(id)).refunded).toBe(price);

    const next = await merchant.buy(await merchant.list());
    expect((await merchant.money(next.id)).number).toBe(1001 + nodes.length);
  });
});

it('takes the cursors that 0.1.0 gave, in the default shop', async () => {
  const database = await loadRelease('0.1.0');
  const [{ count }] = await database.query(
    'select count(*)::int from product.products where sequence > 1',
  );
  await withShop(database, async (shop) => {
    const query = `{
      products(after: "WzIyMTYxMDUxODEsMSwxXQ", includeHidden: true) { nodes { id } }
      orders(after: "WzM0Njg1MDg4MjksMl0") { nodes { id } }
    }`;
    const { products, orders } = await shop.data(
      query,
      {},
      { token: await testToken({ admin: true }) },
    );
    expect([products.nodes.length, orders.nodes.length]).toEqual([count, 1]);
  });
});

it('shows the orders of 0.1.0 with no tax, shipping or discount', async () => {
  await withShop(await loadRelease('0.1.0'), async (shop) => {
    const merchant = await Merchant.of(shop);
    await merchant.set('CheckoutSettings', { country: 'DE' });
    await merchant.set('TaxRate', { name: 'VAT', country: 'DE', percent: 19 });
    const { nodes } = await merchant.ask('{ orders { nodes { id price } } }');
    expect(nodes).not.toEqual([]);
    for (const { id, price } of nodes) {
      const { totals, orderLines } = await merchant.bill(id);
      const none = { discount: 0, tax: 0 };
      expect(totals).toMatchObject({ ...none, subTotal: price, shipping: 0, total: price });
      expect(orderLines).toMatchObject(orderLines.map(() => none));
    }
  });
});

it('numbers the orders of 0.1.0 as they were placed, and refunds them', async () => {
  await withShop(await loadRelease('0.1.0'), async (shop) => {
    const merchant = await Merchant.of(shop);
    const { nodes } = await merchant.ask(
      '{ orders { nodes { id number status price createTime orderLines { skuId quantity } } } }',
    );
    const byAge = nodes.toSorted((one, other) => one.createTime.localeCompare(other.createTime));
    expect(byAge.map(({ number }) => number)).toEqual(nodes.map((_, index) => 1001 + index));
    const next = await merchant.buy(await merchant.list());
    expect((await merchant.money(next.id)).number).toBe(1001 + nodes.length);

    const { id, price, orderLines } = nodes.find(({ status }) => status === 'FULFILLED');
    expect((await merchant.refund(id, { lines: orderLines, restock: true })).refunded).toBe(price);
  });
});

it('counts no fulfilled order of 0.1.0 as held, even before the shop has run', async () => {
  // Two red kites each are in an open, a paid, a fulfilled and a cancelled order.
  const database = await loadRelease('0.1.0');
  await runPannier(['import', await saveFile('SKU,Stock\nK-R,10')], {
    env: { DATABASE_URL: database.url },
  });
  const query = `select stock, held from product.skus where code = 'K-R'`;
  expect(await database.query(query)).toEqual([{ stock: 6, held: 4 }]);

  const started = await loadRelease('0.1.0');
  await withShop(started, () =>
    eventually(async () => expect(await started.query(query)).toEqual([{ stock: 4, held: 4 }])),
  );
});

it('refuses a database of a later release, in one line', async () => {
  const database = await loadRelease('0.1.0');
  for (const name of ['product', 'cart']) {
    await database.query(`insert into ${name}.migrations (version, name) values (999, 'later')`);
  }

  const env = testEnvironment({ DATABASE_URL: database.url, PANNIER_PORT: '0' });
  const commands = [['start'], ['serve', 'product'], ['serve', 'cart'], ['backup']];
  for (const { code, stderr } of await Promise.all(
    commands.map((args) => runPannier(args, { env })),
  )) {
    expect(code).toBe(1);
    expect(stderr).toMatch(/^The database is newer than this release of Pannier: .*999.*\n$/);
  }
});
