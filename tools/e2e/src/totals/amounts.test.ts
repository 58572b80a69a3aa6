import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { Shopper } from '../carts/testing/index.js';
import { startShop } from '../harness/index.js';
import { BERLIN, openStore } from './open-store.js';

const shop = await startShop();
afterAll(() => shop.close());

const vat = (percent, more = {}) => ({ name: `VAT ${percent}`, country: 'DE', percent, ...more });
const included = { pricesIncludeTax: true };
const off = (kind) => [{ code: 'OFF', ...kind }];
const post = [{ name: 'Post', price: 3.5 }];
const amounts = (...all) => all.map((amount) => ({ amount }));
const discounts = (...all) => all.map((discount) => ({ discount }));

/** Checks out, and gives the order once it is seen to be what the cart showed. */
async function buy(setUp, lines) {
  const { guest, fill } = await openStore(shop, setUp);
  const cartId = await fill(...lines);
  const shown = await guest.setDetails(cartId, {
    shippingAddress: setUp.ShippingRate && BERLIN,
    discountCode: setUp.Discount && 'OFF',
  });
  const { id, status } = await guest.checkout(cartId);
  const order = await guest.bill(id);
  expect([order.totals, order.price]).toEqual([shown.totals, shown.totals.total]);
  return { ...order, ...order.totals, status };
}

test.each([
  ['25% tax on 1,460.50', { TaxRate: [vat(25)] }, [[1460.5]], { tax: 365.13, total: 1825.63 }],
  [
    '183.23 at 6% and 46.37 at 21%',
    { TaxRate: [vat(6, { taxClass: ' Reduced' }), vat(21)] },
    [[183.23, 1, 'REDUCED '], [46.37]],
    { taxLines: amounts(10.99, 9.74), orderLines: [{ tax: 10.99 }, { tax: 9.74 }] },
  ],
  ['4 × 2.50 at 8.625%', { TaxRate: [vat(8.625)] }, [[2.5, 4]], { tax: 0.86 }],
  [
    '10 × 38.23, including 20%',
    { CheckoutSettings: included, TaxRate: [vat(20)] },
    [[38.23, 10]],
    { total: 382.3, tax: 63.72, taxIncluded: true },
  ],
  [
    '35.80 and shipping of 3.50, both at 21%',
    { ShippingRate: post, TaxRate: [vat(21, { onShipping: true })] },
    [[35.8]],
    { total: 47.55 },
  ],
  ['25% off 19.99', { Discount: off({ percent: 25 }) }, [[19.99]], { total: 14.99 }],
  [
    '5.00 off 4.00 and 45.00',
    { Discount: off({ amount: 5 }) },
    [[4], [45]],
    { orderLines: discounts(0.41, 4.59) },
  ],
  [
    '2.99 off three equal lines',
    { Discount: off({ amount: 2.99 }) },
    [[10], [10], [10]],
    { orderLines: discounts(1, 1, 0.99) },
  ],
  [
    '119.00 off 1,190.00, including 19%',
    { CheckoutSettings: included, TaxRate: [vat(19)], Discount: off({ amount: 119 }) },
    [[1190]],
    { total: 1071, tax: 171 },
  ],
  [
    '100% off 2 × 11.50, at 15%',
    { TaxRate: [vat(15)], Discount: off({ percent: 100 }) },
    [[11.5, 2]],
    { total: 0, tax: 0, status: 'PAID' },
  ],
  [
    '20% off 150.00 and 60.00',
    { Discount: off({ percent: 20 }) },
    [[150], [60]],
    { orderLines: [{ total: 150, discount: 30, tax: 0 }, { discount: 12 }] },
  ],
  [
    'an amount above the subtotal',
    { ShippingRate: post, Discount: off({ amount: 50 }) },
    [[20]],
    { discount: 20, total: 3.5, status: 'OPEN' },
  ],
  [
    'free shipping',
    {
      ShippingRate: post,
      TaxRate: [vat(10, { onShipping: true })],
      Discount: off({ freeShipping: true }),
    },
    [[20]],
    { discount: 0, shipping: 0, total: 22 },
  ],
  [
    'two included rates, of which one is on the shipping',
    {
      CheckoutSettings: included,
      ShippingRate: post,
      TaxRate: [vat(5, { onShipping: true }), vat(7)],
    },
    [[112]],
    { total: 115.5, taxLines: amounts(5.17, 7), orderLines: [{ tax: 12 }] },
  ],
  ['a class with no rate', { TaxRate: [vat(19)] }, [[10, 1, 'books']], { tax: 0, taxLines: [] }],
  ['a gift, with no code', {}, [[0]], { total: 0, status: 'OPEN' }],
])('%s', async (_name, setUp, lines, expected) => {
  expect(await buy(setUp, lines)).toMatchObject(expected);
});

test.each([
  ['JPY', 0],
  ['EUR', 2],
  ['KWD', 3],
])(
  'an order in %s costs what its cart showed, and what PostgreSQL reckons',
  async (currency, decimals) => {
    const amount = fc.integer({ min: 1, max: 99_999 }).map((units) => units / 10 ** decimals);
    const percent = fc.integer({ min: 1, max: 300_000 }).map((parts) => parts / 10_000);
    const lines = fc.array(fc.tuple(amount, fc.integer({ min: 1, max: 9 })), {
      minLength: 1,
      maxLength: 4,
    });
    const inUnits = (all) => all.reduce((sum, one) => sum + Math.round(one * 10 ** decimals), 0);

    const property = fc.asyncProperty(
      fc.record({ lines, price: amount, taxed: percent, taken: percent, isIncluded: fc.boolean() }),
      async ({ lines, price, taxed, taken, isIncluded }) => {
        const order = await buy(
          {
            currency,
            CheckoutSettings: { pricesIncludeTax: isIncluded },
            ShippingRate: [{ name: 'Post', price }],
            TaxRate: [vat(taxed, { onShipping: true })],
            Discount: off({ percent: taken }),
          },
          lines,
        );
        const [reckoned] = await shop.database.query(
          `select discount::float, tax::float, (base + case when $5 then 0 else tax end)::float as total
         from round($1::numeric * $2 / 100, $6::int) discount,
           lateral (select $1 - discount + $3 as base) taxable,
           round(base * $4 / (100 + case when $5 then $4 else 0 end), $6) tax`,
          [order.subTotal, taken, price, taxed, isIncluded, decimals],
        );
        expect(order).toMatchObject(reckoned);
        expect(inUnits(order.orderLines.map((line) => line.discount))).toBe(
          inUnits([order.discount]),
        );
      },
    );
    await fc.assert(property, { seed: 20, numRuns: 12 });
  },
);

test('a shop that sets nothing up ships anywhere for the sum of the lines', async () => {
  const { guest, fill } = await openStore(shop, { CheckoutSettings: { country: null } });
  const cartId = await fill([12.5, 2]);
  expect(await guest.setDetails(cartId, { shippingAddress: BERLIN })).toMatchObject({
    shippingRate: null,
    totals: { subTotal: 25, discount: 0, shipping: 0, tax: 0, taxLines: [], total: 25 },
  });
  expect((await guest.checkout(cartId)).price).toBe(25);
});

test("the demo's cart comes to 79.96, with its tax included", async () => {
  const guest = new Shopper(shop);
  expect((await guest.quote('1')).totals).toMatchObject({ tax: 5.92, total: 79.96 });
  expect((await guest.checkout('1', { expectedTotal: 79.96 })).price).toBe(79.96);
});
