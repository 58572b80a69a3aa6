import { randomUUID } from 'node:crypto';
import { eventually } from '@pannier/testing';
import { saveFile } from '@pannier/testing/save-file';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Merchant, Shopper } from '../carts/testing/index.js';
import { runPannier, startShop, testToken } from '../harness/index.js';

let shop, merchant, guest;

beforeAll(async () => {
  shop = await startShop();
  merchant = await Merchant.of(shop);
  guest = new Shopper(shop);
});
afterAll(() => shop.close());

async function importFile(content) {
  const { stdout } = await runPannier(['import', await saveFile(content), '--json'], {
    env: shop.env,
  });
  const report = JSON.parse(stdout);
  expect(report).toMatchObject({ outcome: 'imported', created: 0 });
  return report;
}

async function list(stock) {
  const code = randomUUID();
  const variant = await merchant.list({ code, stock });
  return {
    variant,
    count: (shelf) => importFile(['Title,SKU,Price,Stock', `Toy,${code},10,${shelf}`]),
    update: (shelf) => importFile(['SKU,Stock', `${code},${shelf}`]),
    units: () => merchant.unitsOf(variant),
  };
}

it('makes up no unit when an order is cancelled after an import', async () => {
  const { variant, count, units } = await list(1);
  const order = await guest.buy(variant);
  expect(await count(1)).toMatchObject({ unchanged: 1 });
  expect(await units()).toEqual({ stock: 0, held: 1 });
  await guest.cancel(order.id);
  expect(await units()).toEqual({ stock: 1, held: 0 });
});

it('takes open and paid orders off a count, and not fulfilled ones', async () => {
  const { variant, update, units } = await list(20);
  const [, paid, fulfilled] = await Promise.all([1, 2, 4].map((n) => guest.buy([variant, n])));
  await Promise.all([merchant.markPaid(paid.id), merchant.markPaid(fulfilled.id)]);
  await merchant.fulfill(fulfilled.id);
  expect(await units()).toEqual({ stock: 13, held: 3 });
  await update(10);
  expect(await units()).toEqual({ stock: 7, held: 3 });
  await update(2);
  expect(await units()).toEqual({ stock: -1, held: 3 });

  await merchant.ask(`mutation { setStock(skuId: "${variant.skuId}", stock: 5) { id } }`);
  await merchant.change(variant, { price: 11 });
  expect(await units()).toEqual({ stock: 5, held: 3 });
});

it('holds what was ordered before the first count', async () => {
  const { variant, update, units } = await list(null);
  const other = await list(null);
  const order = await guest.buy([variant, 2], other.variant);
  await update(5);
  expect(await units()).toEqual({ stock: 3, held: 2 });
  await guest.cancel(order.id);
  expect([await units(), await other.units()]).toEqual([
    { stock: 5, held: 0 },
    { stock: null, held: 0 },
  ]);
});

it('exports the shelf, so that importing that changes nothing', async () => {
  const { variant, units } = await list(5);
  await guest.buy([variant, 2]);
  const { stdout } = await runPannier(['export'], { env: shop.env });
  expect(await importFile(stdout)).toMatchObject({ updated: 0 });
  expect(await units()).toEqual({ stock: 3, held: 2 });
});

it('keeps to the count while orders come and go during the import', async () => {
  const { variant, update, units } = await list(1000);
  let isImporting = true;
  const shopping = [1, 2, 3].map(async () => {
    while (isImporting) await guest.cancel((await guest.buy(variant)).id);
  });
  for (const shelf of [500, 700]) await update(shelf);
  isImporting = false;
  await Promise.all(shopping);
  await eventually(async () => expect(await units()).toEqual({ stock: 700, held: 0 }));
});

it('shows what is held to admins alone', async () => {
  const { variant } = await list(1);
  const query = `{ product(id: "${variant.productId}") { skus { stock held } } }`;
  expect(await shop.query(query, {}, { token: await testToken() })).toEqual({
    data: { product: { skus: [{ stock: 1, held: null }] } },
  });
});
