import pg from 'pg';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startShop } from '../harness/index.js';
import { Merchant, Shopper, times } from './testing/index.js';

const SIZES = [1, 10, 250];

/** Heartbeats, jobs and the set-up of a new connection, which are no part of a request. */
const BACKGROUND =
  /^select 1$|for update skip locked|not fulfilment_reported|from notices|set search_path/;

let shop;
let guest;
let variants;
const cartIds = {};

beforeAll(async () => {
  shop = await startShop({ env: { PANNIER_VALUE_CACHE: '0' } });
  guest = new Shopper(shop);
  const merchant = await Merchant.of(shop.product);
  const direct = new Shopper(shop.cart);
  variants = await Promise.all(times(251, () => merchant.list({ stock: 100 })));
  for (const size of SIZES) cartIds[size] = await direct.fill(...variants.slice(0, size));
});
afterAll(() => shop.close());

/** Watches the proxies and the database driver while `work` runs. */
async function countCalls(work) {
  const proxies = [shop.cart.proxy, shop.product.proxy];
  for (const { requests } of proxies) requests.length = 0;
  const query = vi.spyOn(pg.Client.prototype, 'query');
  await work();
  const texts = query.mock.calls.map(([statement]) => statement.text ?? statement);
  query.mockRestore();
  return {
    requests: proxies.flatMap(({ requests }) => requests).length,
    statements: texts.filter((text) => !BACKGROUND.test(text)).length,
  };
}

const read = (id, selection) =>
  shop.data(`query ($id: ID!) { cart(id: $id) ${selection} }`, { id });

test.each(SIZES)('a cart of %i lines costs two requests and two statements', async (size) => {
  const calls = await countCalls(async () => {
    const { cart } = await read(
      cartIds[size],
      '{ items { product { title price sku images(limit: 1) } quantity total } subTotal }',
    );
    expect(cart.items.map(({ product }) => product.title)).toEqual(times(size, () => 'Toy'));
  });

  expect(calls).toEqual({ requests: 2, statements: 2 });
});

test.each(SIZES)('the subtotal of %i lines costs one request and one statement', async (size) => {
  const calls = await countCalls(() => read(cartIds[size], '{ items { total } subTotal }'));

  expect(calls).toEqual({ requests: 1, statements: 1 });
});

test.each(SIZES)('the totals of %i lines add a statement, and a code another', async (size) => {
  const count = async () => (await countCalls(() => guest.quote(cartIds[size]))).statements;

  expect(await count()).toBe(2);
  await guest.setDetails(cartIds[size], { discountCode: 'WELCOME10' });
  expect(await count()).toBe(3);
  await guest.setDetails(cartIds[size], { discountCode: null });
});

test.each(SIZES)('the problems of %i lines cost one call, for the SKUs alone', async (size) => {
  const calls = await countCalls(() => guest.problems(cartIds[size]));

  expect(calls).toEqual({ requests: 2, statements: 3 });
  expect(shop.product.proxy.requests[0].url).toMatch(/&include=skus$/);
});

test('an add costs one call, for the fields that it needs', async () => {
  const calls = await countCalls(() => guest.add(cartIds[10], variants[0]));

  expect(calls).toEqual({ requests: 2, statements: 4 });
  expect(shop.product.proxy.requests[0].url).toMatch(/&include=(title,skus|skus,title)$/);
});

test('a cart takes no line past its 250th, but its lines may still grow', async () => {
  await expect(guest.add(cartIds[250], variants[250])).rejects.toMatchObject({
    code: 'BAD_USER_INPUT',
    message: expect.stringContaining('250'),
  });
  expect((await guest.add(cartIds[250], variants[0])).subTotal).toBe(2510);
});

test.each(SIZES)('a checkout of %i lines costs one call and five statements', async (size) => {
  const calls = await countCalls(() => guest.checkout(cartIds[size]));

  expect(calls).toEqual({ requests: 2, statements: 5 });
});
