import { afterAll, describe, expect, test } from 'vitest';
import { Shopper, times } from '../carts/testing/index.js';
import { startShop } from '../harness/index.js';
import { BERLIN, openStore } from './open-store.js';

const shop = await startShop();
afterAll(() => shop.close());

const { tenant, guest, merchant, ids, fill } = await openStore(shop, {
  ShippingRate: [
    { name: 'Express', price: 9, countries: ['de', 'US', 'ES'] },
    { name: 'Post', price: 4, countries: ['DE'], maxSubTotal: 49.99 },
    { name: 'Free', price: 0, countries: ['DE'], minSubTotal: 50 },
  ],
  TaxRate: [
    { name: 'VAT', country: 'DE', percent: 10 },
    { name: 'State', country: 'US', region: 'ca', percent: 6 },
    { name: 'Federal', country: 'US', percent: 1 },
    { name: 'IGIC', country: 'ES', region: 'CN', percent: 7 },
  ],
  Discount: [{ code: 'Cent', amount: 0.01 }],
});
const shipTo = async (address, price = 10) =>
  guest.setDetails(await fill([price]), { shippingAddress: { ...BERLIN, ...address } });
const names = (list) => list.map(({ name }) => name);
const noRecipient = { userName: undefined, address: undefined };

describe('an address', () => {
  test.each([
    [{ country: ' us ', region: 'ca', postalCode: ' 94103 ' }, ['US', 'CA', '94103']],
    [{ country: 'US', region: 'us-ny', postalCode: '10001 1234' }, ['US', 'NY', '10001-1234']],
    [{ country: 'CA', region: 'québec', postalCode: 'h2x  1y4' }, ['CA', 'QC', 'H2X 1Y4']],
    [{ country: 'gb', postalCode: 'sw1a 1aa' }, ['GB', null, 'SW1A 1AA']],
    [{ country: 'DE', region: ' ', postalCode: '10 115' }, ['DE', null, '10115']],
    [{ country: 'JP', postalCode: '１００－０００１' }, ['JP', null, '100-0001']],
    [{ country: 'PL', postalCode: '00950' }, ['PL', null, '00-950']],
    [{ country: 'GB', postalCode: 'sw1a1aa' }, ['GB', null, 'SW1A 1AA']],
    [{ country: 'US', region: 'ae', postalCode: '09012' }, ['US', 'AE', '09012']],
    [{ country: 'US', region: 'D.C.' }, ['US', 'DC', null]],
    [{ country: 'DE', region: 'Baden Württemberg' }, ['DE', 'BW', null]],
    [{ country: 'ES', region: 'Cantabria' }, ['ES', 'S', null]],
    [{ country: 'CH', postalCode: 'CH-8001' }, ['CH', null, '8001']],
    [{ country: 'BR', postalCode: '01.310-100' }, ['BR', null, '01310100']],
    [{ country: 'AR', postalCode: '1425' }, ['AR', null, '1425']],
    [{ country: 'XK' }, ['XK', null, null]],
    [{ country: 'HK', postalCode: '' }, ['HK', null, null]],
  ])('forgives %j', async (typed, [country, region, postalCode]) => {
    expect((await shipTo(typed)).shippingAddress).toMatchObject({ country, region, postalCode });
  });

  test.each([
    ['country', { country: 'XX' }],
    ['country', { country: 'Germany' }],
    ['region', { region: 'CA' }],
    ['region', { region: 'US-CA' }],
    ['postalCode', { postalCode: '1011' }],
    ['postalCode', { country: 'US', postalCode: '941031' }],
    ['postalCode', { country: 'GB', postalCode: 'nonsense SW1A 1AA' }],
    ['name', { name: ' \u200b' }],
    ['line1', { line1: 'One\nTwo' }],
    ['city', { city: 'x'.repeat(201) }],
  ])('names a bad %s: %j', async (field, typed) => {
    await expect(shipTo(typed)).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
      field: `input.shippingAddress.${field}`,
      message: expect.stringContaining(field),
    });
  });

  test.each([
    [{ country: 'US', region: 'CA' }, ['State', 'Federal']],
    [{ country: 'US', region: 'NY' }, ['Federal']],
    [{ country: 'US' }, ['Federal']],
    [{ country: 'ES', region: 'Las Palmas' }, ['IGIC']],
    [{ country: 'ES', region: 'CA' }, []],
  ])('in %j is taxed by %j', async (place, taxes) => {
    expect(names((await shipTo(place)).totals.taxLines)).toEqual(taxes);
  });
});

test('an address is printed with the name of a region whose code is a number', async () => {
  const { guest, fill } = await openStore(shop);
  const cartId = await fill([10]);
  const place = { city: 'Chiyoda', region: '13', country: 'JP' };
  await guest.setDetails(cartId, { shippingAddress: { ...BERLIN, ...place } });
  expect((await guest.checkout(cartId, noRecipient)).address).toMatch(/Chiyoda T.ky.\nJP/);
});

test('a detail that is left out stays, null empties it, and a bad one changes none', async () => {
  const cartId = await fill([10]);
  await guest.setDetails(cartId, { email: ' ada@example.com ', note: 'Ring\ntwice' });
  for (const email of ['ada', 'ada@home', 'a@example.com\nBcc: b@example.com']) {
    await expect(guest.setDetails(cartId, { email, note: 'Lost' })).rejects.toMatchObject({
      field: 'input.email',
    });
  }
  expect(await guest.setDetails(cartId, {})).toMatchObject({ note: 'Ring\ntwice' });
  expect(await guest.setDetails(cartId, { note: null })).toMatchObject({
    email: 'ada@example.com',
    note: null,
  });
});

test('changes of details and of lines at once are all kept', async () => {
  const [cartId, toy] = [await fill(), await merchant.list()];
  const details = [{ email: 'ada@example.com' }, { note: 'Hello' }, { discountCode: 'cent' }];
  await Promise.all([
    ...details.map((one) => guest.setDetails(cartId, one)),
    ...times(3, () => guest.add(cartId, toy)),
  ]);
  expect(await guest.quote(cartId)).toMatchObject({
    ...details[0],
    ...details[1],
    totals: { subTotal: 30, discount: 0.01 },
  });
});

test("a customer's details are theirs alone", async () => {
  const cartId = await new Shopper(tenant, tenant.customer).fill();
  await expect(guest.setDetails(cartId, { note: 'Hello' })).rejects.toMatchObject({
    code: 'UNAUTHENTICATED',
  });
});

test('the rates follow the discounted subtotal, and the chosen one holds while it serves', async () => {
  const cartId = await fill([50]);
  const set = async (input) => {
    const { shippingOptions, shippingRate } = await guest.setDetails(cartId, input);
    return [names(shippingOptions), shippingRate?.name];
  };

  expect(await set({})).toEqual([[], undefined]);
  expect(await set({ shippingAddress: BERLIN })).toEqual([['Free', 'Express'], 'Free']);
  expect(await set({ discountCode: 'Cent' })).toEqual([['Post', 'Express'], 'Post']);
  expect(await set({ shippingRateId: ids.Express })).toEqual([['Post', 'Express'], 'Express']);
  await set({ shippingRateId: ids.Post });
  expect(await set({ discountCode: null })).toEqual([['Free', 'Express'], 'Free']);
  for (const shippingRateId of [ids.Post, 'unknown']) {
    await expect(set({ shippingRateId })).rejects.toMatchObject({ field: 'input.shippingRateId' });
  }
});

test('checkout refuses an address that no rate serves, and leaves the cart open', async () => {
  const cartId = await fill([10]);
  await guest.setDetails(cartId, { shippingAddress: { ...BERLIN, country: 'FR' } });
  await expect(guest.checkout(cartId)).rejects.toMatchObject({
    code: 'INVALID_STATE',
    country: 'FR',
    message: expect.stringContaining('FR'),
  });

  await guest.setDetails(cartId, { shippingAddress: null });
  await expect(guest.checkout(cartId, noRecipient)).rejects.toMatchObject({ field: 'userName' });
  expect((await guest.checkout(cartId)).price).toBe(11);
});

test('a shop without pickup needs an address', async () => {
  const { guest, fill } = await openStore(shop, { CheckoutSettings: { pickup: false } });
  const cartId = await fill([10]);
  await expect(guest.checkout(cartId)).rejects.toMatchObject({ code: 'INVALID_STATE' });
  await guest.setDetails(cartId, { shippingAddress: BERLIN });
  expect((await guest.checkout(cartId)).price).toBe(10);
});

test('an order and its cart keep all as it was', async () => {
  const { guest, merchant, ids, fill } = await openStore(shop, {
    ShippingRate: [{ name: 'Post', price: 4 }],
    TaxRate: [{ name: 'VAT', country: 'DE', percent: 10 }],
    Discount: [{ code: 'Half', percent: 50 }],
  });
  const cartId = await fill([20]);
  const shown = await guest.setDetails(cartId, {
    email: 'ada@example.com',
    note: 'Ring twice',
    shippingAddress: { ...BERLIN, postalCode: '10115', phone: '030 1234' },
    discountCode: 'half',
  });
  const order = await guest.checkout(cartId, { ...noRecipient, expectedTotal: 15 });
  expect(order).toMatchObject({
    userName: 'Ada',
    userMobile: '030 1234',
    address: '1 Toy Lane\nBerlin 10115\nDE',
  });

  await merchant.ask(`mutation {
    deleteShippingRate(id: "${ids.Post}") deleteTaxRate(id: "${ids.VAT}") deleteDiscount(id: "${ids.Half}")
  }`);
  expect(await guest.quote(cartId)).toEqual(shown);
  const { price, orderLines, ...kept } = await guest.bill(order.id);
  expect(shown).toMatchObject(kept);
  expect([price, orderLines]).toEqual([15, [{ total: 20, discount: 10, tax: 1 }]]);
  await expect(guest.setDetails(cartId, { note: 'Late' })).rejects.toMatchObject({
    code: 'INVALID_STATE',
  });
  expect((await guest.cancel(order.id)).status).toBe('CANCELLED');
});
