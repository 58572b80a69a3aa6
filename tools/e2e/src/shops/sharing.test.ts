import { createTestDatabase, eventually } from '@pannier/testing';
import pg from 'pg';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { Merchant, Shopper, times } from '../carts/testing/index.js';
import { startStatementLog } from '../catalog/statement-log.js';
import { releaseTogether } from '../harness/batches.js';
import { openTenant, startShop } from '../harness/index.js';
import { subscribeOver, untilSubscribers } from '../live/fixtures/subscriber.js';

const database = await createTestDatabase();
const log = await startStatementLog(database);
const shop = await startShop({ database, env: { DATABASE_URL: log.url } });
afterAll(async () => {
  await shop.close();
  await log.close();
  await database.drop();
});

const SHOPS = 24;
const stalls = await Promise.all(
  times(SHOPS, async (number) => {
    const tenant = await openTenant(shop, `stall-${number}`, {
      currency: ['JPY', 'EUR', 'KWD'][number % 3],
    });
    const merchant = new Merchant(tenant, tenant.admin);
    const variant = await merchant.list({ price: number, stock: 100 }, { title: tenant.handle });
    return { tenant, merchant, variant, cart: await new Shopper(tenant).fill(variant) };
  }),
);
const [large, small] = stalls;

it('reads for many shops in one statement, and in one call', async () => {
  await small.tenant.data('{ shop { name } }');
  releaseTogether(shop.cart.proxy, SHOPS);
  onTestFinished(() => void (shop.cart.proxy.onReply = undefined));
  shop.product.proxy.requests.length = 0;

  const statements = await log.during(async () => {
    const answers = await Promise.all(
      stalls.map(({ tenant, cart }) =>
        tenant.data(
          `query ($cart: ID!) { cart(id: $cart) { items { problem sku { price } product { title } } } }`,
          { cart },
        ),
      ),
    );
    expect(answers.map(({ cart }) => cart.items)).toEqual(
      stalls.map(({ tenant }, price) => [
        { problem: null, sku: { price }, product: { title: tenant.handle } },
      ]),
    );
  });
  expect(
    statements.filter((text) => text.includes('join skus using (shop_id, id)')).length,
  ).toBeLessThan(SHOPS / 2);
  expect(
    shop.product.proxy.requests.filter(({ url }) => url.startsWith('/graphql')).length,
  ).toBeLessThan(SHOPS / 2);
});

it('puts the subscribers of all shops on one socket', async () => {
  const subscribers = stalls.map(({ tenant, cart }) =>
    subscribeOver(
      'WebSocket',
      shop.url,
      `subscription { cartChanged(cartId: "${cart}") { subTotal } }`,
      undefined,
      tenant.headers,
    ),
  );
  await untilSubscribers(shop.cart, SHOPS);
  expect(shop.cart.proxy.openUpgrades).toBe(1);
  await Promise.all(stalls.map(({ merchant, cart, variant }) => merchant.add(cart, variant)));
  await eventually(() =>
    expect(subscribers.map(({ events }) => events)).toEqual(
      times(SHOPS, (price) => [{ data: { cartChanged: { subTotal: 2 * price } } }]),
    ),
  );
  for (const subscriber of subscribers) subscriber.stop();
});

it("asks for long shops' products in several calls, so that no address is too long", async () => {
  const tenant = await openTenant(shop, 'l'.repeat(63));
  const cart = await new Shopper(tenant).fill();
  const items = times(250, (number) => ({
    productId: String(number).padEnd(48, 'p'),
    skuId: 's',
    quantity: 1,
    unitPrice: 1,
  }));
  await database.query('update cart.carts set items = $1 where id = $2', [
    JSON.stringify(items),
    cart,
  ]);
  expect(await new Shopper(tenant).problems(cart)).toEqual(times(250, () => 'UNAVAILABLE'));
});

it("lets a shop save and sell while another's catalog and SKUs are locked, as by an import", async () => {
  const carts = await Promise.all(times(12, () => large.merchant.fill(large.variant)));
  const importer = new pg.Client(database.url);
  await importer.connect();
  onTestFinished(() => importer.end());
  await importer.query(`
    begin;
    select pg_advisory_xact_lock(hashtextextended('pannier catalog stall-0', 0));
    update product.shops set version = version + 1 where shop_id = 'stall-0';
    select from product.skus where shop_id = 'stall-0' for update`);

  let finished = 0;
  const waiting = [
    large.merchant.list(),
    ...carts.map((cart) => large.merchant.checkout(cart)),
  ].map((call) => call.finally(() => finished++));
  await eventually(async () =>
    expect(
      await database.query(
        `select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`,
      ),
    ).toHaveLength(6),
  );
  expect((await small.merchant.buy(await small.merchant.list())).status).toBe('OPEN');
  expect(finished).toBe(0);

  await importer.query('rollback');
  await Promise.all(waiting);
});

it("keeps a shop's cached products when all of another's change", async () => {
  const titleIn = async ({ tenant, variant }) =>
    (await tenant.data(`{ product(id: "${variant.productId}") { title } }`)).product.title;
  await Promise.all([large, small].map(titleIn));
  await database.query(`
    update product.products set title = 'Behind the cache';
    select pg_notify('pannier_catalog', '{"shopId": "stall-0", "version": 9000000000000, "changed": "everything"}')`);
  await eventually(async () => expect(await titleIn(large)).toBe('Behind the cache'));
  expect(await titleIn(small)).toBe('stall-1');
});
