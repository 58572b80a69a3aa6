import { toKey } from '@pannier/database';
import fc from 'fast-check';
import { sql } from 'kysely';
import { afterAll, expect, it } from 'vitest';
import { openTestCatalog } from '../import/testing/test-catalog.js';
import { reserveStock } from './reservations.js';
import { reserveTogether } from './reserve-together.js';

const catalog = await openTestCatalog();
const { database, shopId } = catalog;
afterAll(() => catalog.close());

async function stockUp(skus) {
  await sql`truncate products, stock_reservations cascade`.execute(database);
  for (const [index, { isProductHidden = false, ...sku }] of skus.entries()) {
    const [id, shop_id] = [`s${index}`, shopId];
    const names = { handle: id, title: id, title_words: id, sku_code: id };
    await database
      .insertInto('products')
      .values({ shop_id, id, ...names, price: 5, hidden: isProductHidden })
      .execute();
    await database
      .insertInto('skus')
      .values({ shop_id, id, product_id: id, position: 0, price: 5, ...sku })
      .execute();
  }
}

const readUnits = () =>
  database.selectFrom('skus').select(['stock', 'held']).orderBy('id').execute();

function order(orderId, quantities, surplus = 0) {
  const lines = quantities.flatMap((quantity, index) =>
    quantity ? { skuId: `s${index}`, quantity } : [],
  );
  const total = lines.reduce((sum, { quantity }) => sum + 5 * quantity, surplus);
  return { orderId, key: toKey(shopId, orderId), lines, total };
}

it('makes only what one reservation after another would make, with the same lines and stock', async () => {
  const rarely = fc.nat(9).map((number) => number === 0);
  const sku = fc.record({
    stock: fc.option(fc.nat(14)),
    sells_past_zero: rarely,
    hidden: rarely,
    isProductHidden: rarely,
  });
  // The fifth SKU does not exist.
  const quantities = fc
    .tuple(fc.nat(3), fc.nat(2), fc.nat(1), fc.nat(1), rarely.map(Number))
    .filter((all) => all.some(Boolean));
  const asks = fc.array(fc.tuple(quantities, rarely.map(Number)), { minLength: 2, maxLength: 6 });
  const counts = { made: 0, left: 0 };

  const property = fc.asyncProperty(fc.tuple(sku, sku, sku, sku), asks, async (skus, asked) => {
    const orders = asked.map((ask, index) => order(`o${index}`, ...ask));
    await stockUp(skus);
    const made = await reserveTogether(database, orders);
    const units = await readUnits();
    expect(
      await reserveTogether(
        database,
        made.map(({ place }) => orders[place - 1]),
      ),
    ).toEqual([]);
    expect(await readUnits()).toEqual(units);
    counts.made += made.length;
    counts.left += orders.length - made.length;

    await stockUp(skus);
    const isTracked = ({ stock, ...line }) => ({ ...line, isTracked: stock !== null });
    for (const { place, status, lines } of made) {
      const alone = await reserveStock(catalog, orders[place - 1].orderId, orders[place - 1]);
      expect([status, lines.map(isTracked)]).toEqual([alone.status, alone.lines.map(isTracked)]);
    }
    expect(await readUnits()).toEqual(units);
  });
  await fc.assert(property, { seed: 19, numRuns: 80 });
  expect(Math.min(counts.made, counts.left)).toBeGreaterThan(30);
}, 120_000);

it('passes over a locked SKU and a locked order, and waits for neither', async () => {
  await stockUp([{ stock: 9 }, { stock: 9 }]);
  await database.transaction().execute(async (other) => {
    await sql`update skus set stock = 0 where id = 's0'`.execute(other);
    await sql`select release_stock('released')`.execute(other);
    const orders = [order('locked', [1, 1]), order('released', [0, 2]), order('free', [0, 4])];
    expect(await reserveTogether(database, orders)).toMatchObject([{ place: 3 }]);
  });
  expect(await readUnits()).toEqual([
    { stock: 0, held: 0 },
    { stock: 5, held: 4 },
  ]);
});

it('does not wait for a reservation that is being fulfilled', async () => {
  await stockUp([{ stock: null }]);
  const orders = [order('old', [1]), order('new', [1])];
  await reserveStock(catalog, 'old', orders[0]);
  await database.transaction().execute(async (other) => {
    await sql`select fulfill_stock('{old}')`.execute(other);
    expect(await reserveTogether(database, orders)).toMatchObject([{ place: 2 }]);
  });
});

it('sells each unit once while other statements take from the same SKUs', async () => {
  await stockUp([{ stock: 600 }, { stock: 600 }]);
  const sold = await Promise.all(
    Array.from({ length: 6 }, async (_, replica) => {
      let count = 0;
      for (let round = 0; round < 70; round++) {
        const orders = [0, 1].map((index) => order(`${replica}-${round}-${index}`, [1, 1]));
        const made = await reserveTogether(database, orders);
        for (const [index, one] of orders.entries()) {
          const isMade = made.some(({ place }) => place === index + 1);
          if (isMade || (await reserveStock(catalog, one.orderId, one)).status === 'HELD') count++;
        }
      }
      return count;
    }),
  );
  expect(sold.reduce((sum, count) => sum + count)).toBe(600);
  expect(await readUnits()).toEqual([0, 1].map(() => ({ stock: 0, held: 600 })));
}, 120_000);
