import { afterAll, afterEach, expect, test } from 'vitest';
import { startShop } from '../harness/index.js';
import { BERLIN, openStore } from './open-store.js';

const shop = await startShop();
afterEach(() => (shop.product.proxy.onRequest = undefined));
afterAll(() => shop.close());

const post = { name: 'Post', price: 5 };
const vat = { name: 'VAT', country: 'DE', percent: 10 };
const sale = { code: 'Sale', percent: 20 };

/** A cart that comes to 100 − 20 + 5 + 8 = 93. */
async function setUp(discount = sale) {
  const store = await openStore(shop, {
    ShippingRate: [post],
    TaxRate: [vat],
    Discount: [discount],
  });
  const toy = await store.merchant.list({ price: 100, stock: 5 });
  const cartId = await store.guest.fill(toy);
  await store.guest.setDetails(cartId, { shippingAddress: BERLIN, discountCode: 'Sale' });
  return { ...store, toy, cartId };
}

const changes = {
  shipping: ({ merchant, ids }) =>
    merchant.set('ShippingRate', { ...post, id: ids.Post, price: 6 }),
  tax: ({ merchant, ids }) => merchant.set('TaxRate', { ...vat, id: ids.VAT, percent: 20 }),
  settings: ({ merchant }) => merchant.set('CheckoutSettings', { pricesIncludeTax: true }),
  percent: ({ merchant, ids }) => merchant.set('Discount', { ...sale, id: ids.Sale, percent: 50 }),
  price: ({ merchant, toy }) => merchant.change(toy, { price: 110 }),
  class: ({ merchant, toy }) => merchant.change(toy, { price: 100 }, { taxClass: 'books' }),
  end: ({ merchant, ids }) => merchant.set('Discount', { ...sale, id: ids.Sale, endTime: 1000 }),
  removal: ({ merchant, ids }) => merchant.ask(`mutation { deleteDiscount(id: "${ids.Sale}") }`),
};

test.each([
  ['shipping', 94],
  ['tax', 101],
  ['settings', 85],
  ['percent', 60],
  ['price', 101.8],
  ['class', 85],
])('a change of the %s before checkout needs agreement to %d', async (name, currentTotal) => {
  const store = await setUp();
  const { guest, merchant, cartId, toy } = store;
  await changes[name](store);

  await expect(guest.checkout(cartId, { expectedTotal: 93 })).rejects.toMatchObject({
    code: 'PRICE_CHANGED',
    currentTotal,
  });
  expect(await merchant.stockOf(toy)).toBe(5);
  expect((await guest.checkout(cartId, { expectedTotal: currentTotal })).price).toBe(currentTotal);
  expect(await merchant.unitsOf(toy)).toEqual({ stock: 4, held: 1 });
});

test.each([
  ['shipping', { price: 93 }],
  ['tax', { price: 93 }],
  ['settings', { price: 93 }],
  ['percent', { price: 93 }],
  ['price', { code: 'PRICE_CHANGED', currentTotal: 101.8 }],
  ['class', { code: 'PRICE_CHANGED', currentTotal: 85 }],
  ['end', { code: 'PRICE_CHANGED', currentTotal: 115, reason: 'ENDED' }],
  ['removal', { code: 'PRICE_CHANGED', currentTotal: 115, reason: 'UNKNOWN' }],
])('a change of the %s in the middle of a checkout gives %j', async (name, outcome) => {
  const store = await setUp();
  const { guest, merchant, cartId, toy } = store;
  shop.product.proxy.onRequest = async ({ url }) => {
    if (!url.startsWith('/stock/')) return;
    shop.product.proxy.onRequest = undefined;
    await expect(guest.setDetails(cartId, { shippingAddress: null })).rejects.toThrow(
      'checked out',
    );
    await changes[name](store);
  };

  expect(await guest.checkout(cartId).catch((error) => error)).toMatchObject(outcome);
  expect(await merchant.stockOf(toy)).toBe(outcome.code ? 5 : 4);
});

test('the subtotal is not the total', async () => {
  const { guest, cartId } = await setUp();
  for (const expectedTotal of [100, 0]) {
    await expect(guest.checkout(cartId, { expectedTotal })).rejects.toMatchObject({
      currentTotal: 93,
    });
  }
});

test('a new price that leaves the total as it was needs no new agreement', async () => {
  const store = await setUp({ ...sale, percent: 100 });
  await changes.price(store);
  expect(await store.guest.checkout(store.cartId)).toMatchObject({
    price: 5,
    orderLines: [{ price: 110 }],
  });
});

test("a new tax class is a line's problem, until its quantity is set again", async () => {
  const store = await setUp();
  const { guest, cartId, toy } = store;
  await changes.class(store);
  expect(await guest.problems(cartId)).toEqual(['PRICE_CHANGED']);
  await guest.setQuantity(cartId, toy, 1);
  expect(await guest.problems(cartId)).toEqual([null]);
  expect((await guest.quote(cartId)).totals.total).toBe(85);
});
