import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Merchant, race, Shopper, times } from '../carts/testing/index.js';
import { isReservation, sizeOf } from '../harness/batches.js';
import { startShop, testToken } from '../harness/index.js';

let shop;
let guest;
let merchant;

beforeAll(async () => {
  shop = await startShop();
  guest = new Shopper(shop);
  merchant = await Merchant.of(shop);
});
afterAll(() => shop.close());

const refused = (call, code, facts) => expect(call).rejects.toMatchObject({ code, ...facts });

describe('checkout', () => {
  test('comes after the mutations before it, wherever fragments put them', async () => {
    const { productId, skuId } = await merchant.list({ price: 2, stock: 5 }, { title: 'Top' });
    const query = `mutation ($cartId: ID!, $productId: ID!, $skuId: ID!) {
      ...Add
      setCartItemQuantity(cartId: $cartId, skuId: $skuId, quantity: 3) { items { sku { stock } } }
      ...Buy
    }
    fragment Add on Mutation { addProductToCart(cartId: $cartId, productId: $productId) { id } }
    fragment Buy on Mutation {
      checkout(input: { cartId: $cartId, userName: "Ada", address: "1 Toy Lane" }) { price }
    }`;
    expect(await shop.data(query, { cartId: await guest.fill(), productId, skuId })).toMatchObject({
      setCartItemQuantity: { items: [{ sku: { stock: 5 } }] },
      checkout: { price: 6 },
    });
  });

  test('takes the stock, freezes the cart, and keeps a copy that outlives the catalog', async () => {
    const options = [
      { key: 'Colour', value: 'Red' },
      { key: 'Size', value: 'Large' },
    ];
    const kite = await merchant.list({ price: 12.99, stock: 2, options }, { title: 'Kite' });
    const drum = await merchant.list({ code: 'D-1' }, { title: 'Drum' });
    const id = await guest.fill([kite, 2], drum);
    expect(await merchant.stockOf(kite)).toBe(2);

    const order = await guest.checkout(id, { userName: ' Ada ', userMobile: '555' });

    expect(order).toEqual({
      id: expect.stringMatching(/^[0-9a-f]{32}$/),
      status: 'OPEN',
      userName: 'Ada',
      userMobile: '555',
      address: '1 Toy Lane',
      price: 35.98,
      createTime: expect.stringMatching(/^\d{4}-.*Z$/),
      purchaseTime: null,
      finishTime: null,
      orderLines: [
        {
          ...kite,
          productName: 'Kite',
          skuName: 'Red / Large',
          quantity: 2,
          price: 12.99,
          total: 25.98,
        },
        { ...drum, productName: 'Drum', skuName: 'D-1', quantity: 1, price: 10, total: 10 },
      ],
    });
    expect(await merchant.stockOf(kite)).toBe(0);
    expect((await guest.cart(id)).order).toEqual({ id: order.id });
    expect(await guest.problems(id)).toEqual([null, null]);
    await refused(guest.add(id, drum), 'INVALID_STATE');
    await refused(guest.setQuantity(id, drum, 0), 'INVALID_STATE');

    await merchant.change(kite, { price: 1, options: [] }, { title: 'Other' });
    await merchant.remove(drum);
    expect(await guest.order(order.id)).toEqual(order);
    expect(await guest.checkout(id)).toEqual(order);
    expect((await guest.cancel(order.id)).status).toBe('CANCELLED');
    expect(await merchant.stockOf(kite)).toBe(2);
  });

  test('60 shoppers racing for 10 units get 10 orders and 50 errors that name the SKU', async () => {
    const variant = await merchant.list({ code: 'RARE', stock: 10 });
    const ids = await Promise.all(times(60, () => guest.fill(variant)));

    const { won, lost } = await race(ids.map((id) => guest.checkout(id)));

    expect(won).toHaveLength(10);
    expect(lost.map(({ code, skuId, message }) => ({ code, skuId, message }))).toEqual(
      times(50, () => ({
        code: 'OUT_OF_STOCK',
        skuId: variant.skuId,
        message: expect.stringContaining('RARE'),
      })),
    );
    expect(await merchant.stockOf(variant)).toBe(0);
  });

  test('carts with the same SKUs in opposite order do not deadlock, nor do their cancels', async () => {
    const variants = await merchant.listVariants(times(4, () => ({ stock: 20 })));
    const ids = await Promise.all(
      times(20, (index) => guest.fill(...(index % 2 ? variants : variants.toReversed()))),
    );
    shop.product.proxy.requests.length = 0;

    await Promise.all(ids.map(async (id) => guest.cancel((await guest.checkout(id)).id)));

    // A deadlock would be mended by a second try, and would show only as one more call.
    const sizes = shop.product.proxy.requests.filter(isReservation).map(sizeOf);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(20);
    for (const variant of variants) expect(await merchant.stockOf(variant)).toBe(20);
  });

  test('takes all of the stock or none, and leaves a refused cart open', async () => {
    const [ample, scarce] = [await merchant.list({ stock: 9 }), await merchant.list({ stock: 2 })];
    const id = await guest.fill(ample, [scarce, 2]);
    await guest.buy(scarce);

    await refused(guest.checkout(id), 'OUT_OF_STOCK', { skuId: scarce.skuId, available: 1 });

    expect(await merchant.stockOf(ample)).toBe(9);
    await guest.setQuantity(id, scarce, 1);
    expect((await guest.checkout(id)).price).toBe(20);
  });

  test('untracked SKUs always sell, and so do those that sell past zero', async () => {
    const untracked = await merchant.list();
    const backordered = await merchant.list({ stock: 1, sellsPastZero: true });

    const order = await guest.buy([untracked, 999], [backordered, 3]);
    expect([await merchant.stockOf(untracked), await merchant.stockOf(backordered)]).toEqual([
      null,
      -2,
    ]);

    await merchant.change(untracked, { stock: 7 });
    await guest.cancel(order.id);
    expect([await merchant.stockOf(untracked), await merchant.stockOf(backordered)]).toEqual([
      7, 1,
    ]);
  });

  test('ten at once give one order, and ten cancels return its stock once', async () => {
    const variant = await merchant.list({ stock: 50 });
    const id = await guest.fill([variant, 3]);

    const orders = await Promise.all(times(10, () => guest.checkout(id)));
    expect(orders).toEqual(times(10, () => orders[0]));
    expect(await merchant.stockOf(variant)).toBe(47);

    const cancelled = await Promise.all(times(10, () => guest.cancel(orders[0].id)));
    expect(cancelled).toEqual(times(10, () => cancelled[0]));
    expect(await merchant.stockOf(variant)).toBe(50);
  });

  test('a change that races with it is either in the order or refused', async () => {
    const variant = await merchant.list({ stock: 100 });
    const id = await guest.fill(variant);

    const early = times(8, () => guest.add(id, variant));
    const checkingOut = guest.checkout(id);
    const { won, lost } = await race([...early, ...times(8, () => guest.add(id, variant))]);

    expect((await checkingOut).orderLines[0].quantity).toBe(1 + won.length);
    expect(lost.filter(({ code }) => code !== 'INVALID_STATE')).toEqual([]);
    expect(await merchant.stockOf(variant)).toBe(99 - won.length);
  });

  test.each([12.5, 7.5])('a new price of %d needs the agreement of the shopper', async (price) => {
    const variant = await merchant.list({ stock: 5 });
    const id = await guest.fill([variant, 2]);
    await merchant.change(variant, { price });

    for (const expectedTotal of [undefined, 20, 0]) {
      await refused(guest.checkout(id, { expectedTotal }), 'PRICE_CHANGED', {
        currentTotal: price * 2,
      });
    }
    expect(await merchant.stockOf(variant)).toBe(5);
    expect((await guest.checkout(id, { expectedTotal: String(price * 2) })).price).toBe(price * 2);
  });

  test('the right total is not refused because a wrong one races with it', async () => {
    const id = await guest.fill(await merchant.list());

    const wrong = race(times(4, (expectedTotal) => guest.checkout(id, { expectedTotal })));

    expect((await guest.checkout(id, { expectedTotal: 10 })).price).toBe(10);
    await wrong;
  });

  test.each([
    ['a hidden product', (variant) => merchant.change(variant, {}, { hidden: true })],
    ['a hidden SKU', (variant) => merchant.change(variant, { hidden: true })],
    ['a deleted product', (variant) => merchant.remove(variant)],
  ])('%s cannot be bought, not even by an admin', async (_what, withdraw) => {
    const variant = await merchant.list();
    const id = await guest.fill(variant);
    await withdraw(variant);

    await refused(merchant.checkout(id), 'INVALID_STATE', { skuId: variant.skuId });
  });

  test('bad input is refused with its code, and places nothing', async () => {
    const variant = await merchant.list();
    const id = await guest.fill([variant, 2]);

    await refused(guest.checkout('nothing'), 'NOT_FOUND');
    await refused(guest.checkout(await guest.fill()), 'INVALID_STATE');
    for (const input of [
      { userName: '' },
      { userName: ' \u200b ' },
      { userName: 'x'.repeat(201) },
      { address: '\n\t' },
      { address: 'a\0b' },
      { userMobile: '5'.repeat(51) },
      { expectedTotal: -20 },
      { expectedTotal: 20.001 },
      { expectedTotal: '1e15' },
    ]) {
      await refused(guest.checkout(id, input), 'BAD_USER_INPUT');
    }
    await merchant.change(variant, { price: '9999999999999.99' });
    await refused(guest.checkout(id), 'BAD_USER_INPUT');
    expect((await guest.setQuantity(id, variant, 0)).order).toBeNull();
  });
});

describe('the status of an order', () => {
  const REFUSED = 'INVALID_STATE';

  test.each([
    [[], { markPaid: 'PAID', fulfill: REFUSED, cancel: 'CANCELLED' }],
    [['markPaid'], { markPaid: 'PAID', fulfill: 'FULFILLED', cancel: 'CANCELLED' }],
    [['markPaid', 'fulfill'], { markPaid: 'FULFILLED', fulfill: 'FULFILLED', cancel: REFUSED }],
    [['cancel'], { markPaid: REFUSED, fulfill: REFUSED, cancel: 'CANCELLED' }],
    [['markPaid', 'cancel'], { markPaid: 'CANCELLED', fulfill: REFUSED, cancel: 'CANCELLED' }],
  ])('after %j goes on as %j', async (steps, outcomes) => {
    for (const [action, outcome] of Object.entries(outcomes)) {
      const variant = await merchant.list({ stock: 1 });
      let before = await guest.buy(variant);
      for (const step of steps) before = await merchant[step](before.id);

      const result = await merchant[action](before.id).catch((refusal) => refusal);
      const after = await guest.order(before.id);

      expect(result.code ?? result.status).toBe(outcome);
      if (outcome === REFUSED || outcome === before.status) expect(after).toEqual(before);
      expect(after.finishTime === null).toBe(['OPEN', 'PAID'].includes(after.status));
      expect(await merchant.stockOf(variant)).toBe(after.status === 'CANCELLED' ? 1 : 0);
    }
  });

  test('only an admin marks it paid, fulfils it, or cancels it once paid', async () => {
    const customer = new Shopper(shop, await testToken());
    const { id } = await customer.buy(await merchant.list());

    await refused(customer.markPaid(id), 'FORBIDDEN');
    await merchant.markPaid(id);
    await refused(customer.fulfill(id), 'FORBIDDEN');
    await refused(customer.cancel(id), 'FORBIDDEN');
    await refused(merchant.markPaid('nothing'), 'NOT_FOUND');
    expect((await customer.order(id)).status).toBe('PAID');
  });
});

describe('the list of orders', () => {
  const list = (shopper, variables) =>
    shopper.ask(
      `query ($first: Int, $after: String, $status: OrderStatus) {
        orders(first: $first, after: $after, status: $status) {
          nodes { id } edges { cursor } pageInfo { hasNextPage hasPreviousPage endCursor }
        }
      }`,
      variables,
    );

  test("pages through a customer's own, newest first", async () => {
    const customer = new Shopper(shop, await testToken({ sub: 'collector' }));
    const variant = await merchant.list();
    const [a, b, c] = [
      await customer.buy(variant),
      await customer.checkout(await guest.fill(variant)),
      await merchant.checkout(await customer.fill(variant)),
    ].map(({ id }) => ({ id }));
    const { id: strangersId } = await guest.buy(variant);
    await customer.cancel(b.id);

    const first = await list(customer, { first: 2 });
    const second = await list(customer, { after: first.pageInfo.endCursor });

    expect(first).toMatchObject({ nodes: [c, b], pageInfo: { hasNextPage: true } });
    expect(second).toMatchObject({
      nodes: [a],
      pageInfo: { hasNextPage: false, hasPreviousPage: true },
    });
    expect((await list(customer, { status: 'CANCELLED' })).nodes).toEqual([b]);
    expect((await list(merchant, { first: 2 })).nodes).toEqual([{ id: strangersId }, c]);
  });

  test('refuses a guest, a forged cursor and a page of the wrong size', async () => {
    await refused(list(guest), 'UNAUTHENTICATED');
    for (const variables of [{ after: 'forged' }, { first: -1 }, { first: 251 }]) {
      await refused(list(merchant, variables), 'BAD_USER_INPUT');
    }
  });
});
