import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { DEMO_PRODUCT_IDS, startShop, testToken } from '../harness/index.js';
import { Merchant, race, Shopper, times } from './testing/index.js';

let shop;
let guest;
let merchant;

beforeAll(async () => {
  shop = await startShop();
  guest = new Shopper(shop);
  merchant = await Merchant.of(shop);
});
afterEach(() => void (shop.product.proxy.onRequest = undefined));
afterAll(() => shop.close());

describe('the demo cart', () => {
  test('has three lines that add up to 79.96, and no problem', async () => {
    const { cart } = await shop.data(`{
      cart(id: 1) { items { product { id price } sku { price } quantity total problem } subTotal }
    }`);

    expect(cart.subTotal).toBe(79.96);
    expect(cart.items).toEqual(
      [
        [26.99, 1, 26.99],
        [12.99, 2, 25.98],
        [26.99, 1, 26.99],
      ].map(([price, quantity, total], index) => ({
        product: { id: DEMO_PRODUCT_IDS[index], price },
        sku: { price },
        quantity,
        total,
        problem: null,
      })),
    );
  });

  test.each(['hidden', 'deleted'])('has null and no error for what is %s', async (fate) => {
    const [gone, kept] = [await merchant.list(), await merchant.list()];
    const [cart, order] = [await guest.fill(gone, kept), await guest.buy(gone)];
    await (fate === 'hidden' ? merchant.change(gone, {}, { hidden: true }) : merchant.remove(gone));

    for (const fields of [
      'title price',
      'thumbnail',
      'id name: title',
      '... on Product { handle }',
    ]) {
      const query = `{
        cart(id: "${cart}") { items { product { ${fields} } sku { stock } } }
        order(id: "${order.id}") { orderLines { product { ${fields} } } }
      }`;
      for (const data of [await shop.data(query), await shop.data(query)]) {
        expect(data.order.orderLines).toEqual([{ product: null }]);
        expect(data.cart.items[0]).toEqual({ product: null, sku: null });
        expect(Object.values(data.cart.items[1])).not.toContain(null);
      }
    }
  });

  test('has its totals while the product service is away', async () => {
    shop.product.proxy.onRequest = () => 'drop-request';
    const { data, errors } = await shop.query(
      '{ cart(id: 1) { subTotal items { total problem product { title } } } }',
    );

    expect(data.cart.subTotal).toBe(79.96);
    expect(data.cart.items[1]).toEqual({ total: 25.98, problem: null, product: null });
    expect(new Set(errors.map(({ extensions }) => extensions.code))).toEqual(
      new Set(['SUBGRAPH_UNAVAILABLE']),
    );
  });
});

describe('changing a cart', () => {
  test('a new cart is empty, and its id is long and random', async () => {
    const id = await guest.fill();

    expect(id).toMatch(/^[0-9a-f]{32}$/);
    expect(await guest.cart(id)).toEqual({ id, items: [], subTotal: 0, order: null });
  });

  test('lines keep the order of their first add, and totals are exact', async () => {
    const [first, second] = await merchant.listVariants([{ price: 0.1 }, { price: 0.2 }]);
    const cart = await guest.add(await guest.fill(first, second), first, 2);

    expect(cart.items).toEqual([
      { skuId: first.skuId, quantity: 3, unitPrice: 0.1, total: 0.3 },
      { skuId: second.skuId, quantity: 1, unitPrice: 0.2, total: 0.2 },
    ]);
    expect(cart.subTotal).toBe(0.5);
    expect((await guest.setQuantity(cart.id, first, 0)).subTotal).toBe(0.2);
  });

  test('a SKU need be named only when there are several', async () => {
    const only = await merchant.list();
    const [variant] = await merchant.listVariants([{}, {}]);
    const id = await guest.fill({ productId: only.productId });

    await expect(guest.add(id, { productId: variant.productId })).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
    });
    expect((await guest.cart(id)).items).toMatchObject([{ skuId: only.skuId }]);
  });

  test('100 parallel adds over two replicas give one line of 100', async () => {
    const replica = await startShop({ database: shop.database });
    const shoppers = [guest, new Shopper(replica)];
    const variant = await merchant.list();
    const id = await guest.fill();

    const { won } = await race(times(100, (index) => shoppers[index % 2].add(id, variant)));
    await replica.close();

    expect(new Set(won.map(({ items }) => items[0].quantity)).size).toBe(100);
    expect((await guest.cart(id)).items).toMatchObject([{ quantity: 100 }]);
  });

  test('the resulting quantity is held to the stock, also in a race', async () => {
    const variant = await merchant.list({ code: 'FEW', stock: 5 });
    const id = await guest.fill([variant, 2]);

    const { lost } = await race(times(8, () => guest.add(id, variant)));

    expect(lost).toHaveLength(5);
    expect(lost[0]).toMatchObject({ code: 'OUT_OF_STOCK', skuId: variant.skuId, available: 5 });
    expect(lost[0].message).toContain('FEW');
    await expect(guest.setQuantity(id, variant, 6)).rejects.toMatchObject({ code: 'OUT_OF_STOCK' });
  });

  test('each mutation of a request sees the one before', async () => {
    const { productId, skuId } = await merchant.list({ stock: 3 });
    const [id, other] = [await guest.fill(), await guest.fill({ productId })];
    const add = `addProductToCart(cartId: "${id}", productId: "${productId}") { subTotal }`;
    const set = (quantity) =>
      `setCartItemQuantity(cartId: "${id}", skuId: "${skuId}", quantity: ${quantity})`;

    const data = await shop.data(`mutation {
      a: ${add}
      b: ${add}
      c: ${set(3)} { items { problem } }
      d: checkout(input: { cartId: "${other}", userName: "Ada", address: "Here" }) { status }
      e: ${set(3)} { items { problem } }
    }`);

    expect(data).toMatchObject({
      a: { subTotal: 10 },
      b: { subTotal: 20 },
      c: { items: [{ problem: null }] },
      e: { items: [{ problem: 'OUT_OF_STOCK' }] },
    });
  });

  test('bad input is refused with its code, and changes nothing', async () => {
    const [variant, other] = [await merchant.list(), await merchant.list()];
    const hidden = await merchant.list({}, { hidden: true });
    const [, hiddenSku] = await merchant.listVariants([{}, { hidden: true }]);
    const dear = await merchant.list({ price: '9999999999999.99' });
    const id = await guest.fill([variant, 998]);
    const before = await guest.cart(id);

    const refusals = {
      BAD_USER_INPUT: [
        ...[0, -1, 2, 1000, 2 ** 31 - 1].map((quantity) => guest.add(id, variant, quantity)),
        ...[-1, 1000].map((quantity) => guest.setQuantity(id, variant, quantity)),
        guest.add(id, dear),
        guest.add(id, { productId: 'a\0b' }),
      ],
      NOT_FOUND: [
        guest.add('nothing', variant),
        ...['nothing', '', `${variant.productId},x`, 'é &?#', 'x'.repeat(50_000)].map((productId) =>
          guest.add(id, { productId }),
        ),
        guest.add(id, { ...variant, skuId: other.skuId }),
        guest.add(id, hidden),
        merchant.add(id, hidden),
        guest.add(id, hiddenSku),
        guest.setQuantity(id, other, 1),
        guest.setQuantity(id, other, 0),
      ],
    };
    await Promise.all(
      Object.entries(refusals).flatMap(([code, calls]) =>
        calls.map((call) => expect(call).rejects.toMatchObject({ code })),
      ),
    );

    expect(await guest.cart(id)).toEqual(before);
    expect(await guest.cart('nothing')).toBeNull();
  });
});

describe('when the catalog moves on', () => {
  test('each line tells its problem, and can be repaired', async () => {
    const [dearer, scarce, hidden, gone, fine] = await Promise.all(
      times(5, () => merchant.list({ stock: 5 })),
    );
    const id = await guest.fill(dearer, [scarce, 5], hidden, gone, fine);
    await merchant.change(dearer, { price: 11 });
    await merchant.change(scarce, { stock: 2 });
    await merchant.change(hidden, {}, { hidden: true });
    await merchant.remove(gone);

    expect((await guest.cart(id)).subTotal).toBe(90);
    expect(await guest.problems(id)).toEqual([
      'PRICE_CHANGED',
      'OUT_OF_STOCK',
      'UNAVAILABLE',
      'UNAVAILABLE',
      null,
    ]);
    const { data } = await shop.query(`{ cart(id: "${id}") { items { product { title } } } }`);
    expect(data.cart.items.map(({ product }) => product === null)).toEqual([
      false,
      false,
      true,
      true,
      false,
    ]);

    await guest.setQuantity(id, dearer, 1);
    await guest.setQuantity(id, scarce, 4);
    await guest.setQuantity(id, scarce, 2);
    await guest.setQuantity(id, hidden, 0);
    await guest.setQuantity(id, gone, 0);
    expect(await guest.problems(id)).toEqual([null, null, null]);
    expect((await guest.checkout(id)).price).toBe(41);
  });
});

describe("a customer's cart and order", () => {
  const entities = `query ($representations: [_Any!]!) {
    _entities(representations: $representations) { ... on Cart { subTotal } ... on Order { address } }
  }`;
  let owner;
  let variant;
  let cartId;
  let orderId;

  beforeAll(async () => {
    owner = new Shopper(shop, await testToken({ sub: 'owner' }));
    variant = await merchant.list();
    cartId = await owner.fill(variant);
    orderId = (await owner.buy(variant)).id;
  });

  const representations = () => [
    { __typename: 'Cart', id: cartId },
    { __typename: 'Order', id: orderId },
  ];

  test.each([
    ['a guest', undefined, 'UNAUTHENTICATED'],
    ['another customer', 'stranger', 'FORBIDDEN'],
  ])('are closed to %s by every route', async (_who, sub, code) => {
    const token = sub && (await testToken({ sub }));
    const stranger = new Shopper(shop, token);

    // The owner reads at the same time, and so in the same shared batch.
    const { won, lost } = await race([
      owner.cart(cartId),
      stranger.cart(cartId),
      stranger.add(cartId, variant),
      stranger.setQuantity(cartId, variant, 0),
      stranger.checkout(cartId),
      stranger.order(orderId),
      stranger.cancel(orderId),
      stranger.markPaid(orderId),
      stranger.fulfill(orderId),
    ]);
    const answer = await shop.cart.query(
      entities,
      { representations: representations() },
      { token },
    );

    expect(won).toMatchObject([{ subTotal: 10 }]);
    expect(lost.map((refusal) => refusal.code)).toEqual(times(8, () => code));
    expect(answer.data._entities).toEqual([null, null]);
    expect(answer.errors.map(({ extensions }) => extensions.code)).toEqual([code, code]);
    expect(await owner.cart(cartId)).toMatchObject({ subTotal: 10, order: null });
    expect((await owner.order(orderId)).status).toBe('OPEN');
  });

  test.each([{ sub: 'owner' }, { admin: true }])('are open to %o', async (claims) => {
    const token = await testToken(claims);
    const data = await shop.cart.data(entities, { representations: representations() }, { token });

    expect(data._entities).toEqual([{ subTotal: 10 }, { address: '1 Toy Lane' }]);
  });
});

test.each([
  ['JPY', 7996, 1234, 3702],
  ['KWD', 79.96, 1.001, 3.003],
])('carts and orders work in %s', async (currency, demoTotal, price, total) => {
  const abroad = await startShop({ env: { PANNIER_CURRENCY: currency } });
  try {
    const admin = await Merchant.of(abroad);
    const id = await admin.fill([await admin.list({ price }), 3]);

    expect((await admin.checkout('1')).price).toBe(demoTotal);
    expect((await admin.checkout(id, { expectedTotal: total })).price).toBe(total);
  } finally {
    await abroad.close();
  }
});
