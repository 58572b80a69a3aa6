import { eventually } from '@pannier/testing';
import fc from 'fast-check';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { Merchant, race, Shopper, times } from '../carts/testing/index.js';
import { startShop } from '../harness/index.js';
import { BERLIN, openStore } from '../totals/open-store.js';
import { press } from './pay.js';

const shop = await startShop();
afterAll(() => shop.close());
const [guest, merchant] = [new Shopper(shop), await Merchant.of(shop)];

async function pay(shopper, order) {
  await press(shop, await shopper.startPayment(order.id));
  return order;
}

async function buyWithCode(setUp, lines) {
  const store = await openStore(shop, setUp);
  const cartId = await store.fill(...lines);
  await store.guest.setDetails(cartId, { shippingAddress: BERLIN, discountCode: 'OFF' });
  return { ...store, order: await pay(store.guest, await store.guest.checkout(cartId)) };
}

const units = ({ skuId }, quantity = 1) => ({ lines: [{ skuId, quantity }] });

test('after 20% off 150.00 and 60.00, the first line gives back 120.00', async () => {
  const setUp = { Discount: [{ code: 'OFF', percent: 20 }] };
  const { merchant, order } = await buyWithCode(setUp, [[150], [60]]);
  await merchant.set('TaxRate', { name: 'New', country: 'DE', percent: 50 });
  expect(await merchant.refund(order.id, units(order.orderLines[0]))).toMatchObject({
    status: 'PAID',
    refunded: 120,
    refunds: [{ status: 'SUCCEEDED', lines: [{ quantity: 1, amount: 120 }] }],
  });
});

test.each([
  ['JPY', 0],
  ['EUR', 2],
  ['KWD', 3],
])('in %s, k of n units give back k ÷ n, and all gives back all', async (currency, decimals) => {
  const amount = fc.integer({ min: 1, max: 99_999 }).map((minor) => minor / 10 ** decimals);
  const line = fc.tuple(amount, fc.integer({ min: 1, max: 4 }));
  const percent = fc.integer({ min: 1, max: 60 });
  const lines = fc.array(line, { minLength: 1, maxLength: 2 });
  const cases = fc.tuple(lines, amount, percent, percent, fc.boolean());
  const property = fc.asyncProperty(cases, async ([lines, price, taxed, taken, isIncluded]) => {
    const { merchant, order } = await buyWithCode(
      {
        currency,
        CheckoutSettings: { pricesIncludeTax: isIncluded },
        ShippingRate: [{ name: 'Post', price }],
        TaxRate: [{ name: 'VAT', country: 'DE', percent: taxed, onShipping: true }],
        Discount: [{ code: 'OFF', percent: taken }],
      },
      lines,
    );
    const { orderLines } = await merchant.bill(order.id);
    let before = 0;
    for (const [index, line] of order.orderLines.entries()) {
      const { total, discount, tax } = orderLines[index];
      let refunded;
      for (let count = 1; count <= line.quantity; count++) {
        ({ refunded } = await merchant.refund(order.id, units(line)));
        const [reckoned] = await shop.database.query(
          'select ($1 + round(($2::numeric - $3 + $4) * $5 / $6, $7::int))::float as sum',
          [before, total, discount, isIncluded ? 0 : tax, count, line.quantity, decimals],
        );
        expect(refunded).toBe(reckoned.sum);
      }
      before = refunded;
    }
    expect((await merchant.refund(order.id, { shipping: true })).refunded).toBe(order.price);
    await expect(merchant.refund(order.id, { shipping: true })).rejects.toThrow('already');
  });
  await fc.assert(property, { seed: 21, numRuns: 4 });
});

test('racing refunds never add up to more than was paid, and a key counts once', async () => {
  const { id } = await pay(guest, await guest.buy(await merchant.list()));
  await Promise.all(times(5, () => merchant.refund(id, { key: 'same', amount: 1 })));
  const { won, lost } = await race(times(6, () => merchant.refund(id, { amount: 4 })));
  expect(won).toHaveLength(2);
  expect(lost).toMatchObject(times(4, () => ({ field: 'input.amount', refundable: 1 })));
  expect((await guest.money(id)).refunded).toBe(9);
});

test('bad input names its field, and refunds nothing', async () => {
  const toy = await merchant.list();
  const order = await guest.buy([toy, 2]);
  const { id } = order;
  await expect(merchant.refund(id, { amount: 1 })).rejects.toMatchObject({ status: 'OPEN' });
  await pay(guest, order);
  await expect(guest.refund(id, { amount: 1 })).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
  await merchant.refund(id, { amount: 1 });

  for (const [input, field] of [
    [{}, 'input'],
    [{ amount: 1, shipping: true }, 'input'],
    [{ amount: 1, ...units(toy) }, 'input'],
    [units(toy, 2), 'input'],
    [{ amount: 0 }, 'input.amount'],
    [{ amount: -1 }, 'input.amount'],
    [{ amount: 19.01 }, 'input.amount'],
    [{ amount: 1, restock: true }, 'input.restock'],
    [{ amount: 1, key: ' ' }, 'input.key'],
    [{ shipping: true }, 'input.shipping'],
    [units(toy, 0), 'input.lines[0].quantity'],
    [units(toy, 3), 'input.lines[0].quantity'],
    [units({ skuId: 'other' }), 'input.lines[0].skuId'],
    [{ lines: [...units(toy).lines, ...units(toy).lines] }, 'input.lines'],
  ]) {
    await expect(merchant.refund(id, input)).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
      field,
    });
  }
  expect((await guest.money(id)).refunded).toBe(1);
});

test('after markOrderPaid, a refund is only recorded, and a cancel records none', async () => {
  const { id } = await merchant.markPaid((await guest.buy(await merchant.list())).id);
  await merchant.refund(id, { amount: 4 });
  await merchant.cancel(id);
  expect(await guest.money(id)).toMatchObject({ refunded: 4, refunds: [{ status: 'SUCCEEDED' }] });
});

describe('restocking', () => {
  async function buyThreeOfTen() {
    const [other, toy] = [await merchant.list(), await merchant.list({ stock: 10 })];
    const { id } = await pay(guest, await guest.buy(other, [toy, 3]));
    const restock = (key) => merchant.refund(id, { ...units(toy), restock: true, key });
    return { id, toy, restock };
  }

  test.each([
    ['cancel', 10],
    ['fulfill', 8],
  ])('gives each unit back once, with a %s after it', async (end, stock) => {
    const { id, toy, restock } = await buyThreeOfTen();
    await Promise.all(times(3, () => restock('k')));
    await merchant.refund(id, units(toy));
    expect(await merchant.unitsOf(toy)).toEqual({ stock: 8, held: 2 });
    await merchant[end](id);
    expect(await merchant.unitsOf(toy)).toEqual({ stock, held: 0 });
  });

  test('works after a fulfilment, also once its reservation was removed', async () => {
    const { id, toy, restock } = await buyThreeOfTen();
    await merchant.fulfill(id);
    await restock('soon');
    await shop.database.query('delete from product.stock_reservations where order_id = $1', [id]);
    await restock('late');
    expect(await merchant.unitsOf(toy)).toEqual({ stock: 9, held: 0 });
  });

  test('adds nothing to the stock that a cancel gave back', async () => {
    const toy = await merchant.list({ stock: 10 });
    const { id } = await merchant.markPaid((await guest.buy([toy, 3])).id);
    await merchant.cancel(id);
    await merchant.refund(id, { ...units(toy, 3), restock: true });
    expect(await merchant.unitsOf(toy)).toEqual({ stock: 10, held: 0 });
  });

  test("follows when the product service's answers were lost", async () => {
    const { toy, restock } = await buyThreeOfTen();
    const { proxy } = shop.product;
    onTestFinished(() => void (proxy.onRequest = undefined));
    proxy.onRequest = ({ url }) => (url.startsWith('/stock') ? 'drop-reply' : 'pass');
    expect((await restock('k')).refunded).toBe(10);
    proxy.onRequest = undefined;
    await eventually(async () =>
      expect(await shop.database.query('select from cart.refunds where restock_due')).toEqual([]),
    );
    expect(await merchant.unitsOf(toy)).toEqual({ stock: 8, held: 2 });
  });
});
