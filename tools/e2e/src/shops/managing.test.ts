import { eventually } from '@pannier/testing';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { Merchant, race, Shopper, times } from '../carts/testing/index.js';
import { codesOf } from '../catalog/product-service.js';
import { openTenant, operatorToken, startShop, tenantOf, testToken } from '../harness/index.js';
import { subscribeOver, untilSubscribers } from '../live/fixtures/subscriber.js';
import { getAt } from './fixtures/get-at.js';

const shop = await startShop({ env: { PANNIER_SHOP_NAME: 'The first' } });
afterAll(() => shop.close());
const operator = await operatorToken();
const toys = await openTenant(shop, 'toys', { currency: 'jpy', domains: ['toys.example'] });

const UPDATE = `mutation ($input: UpdateShopInput!) {
  updateShop(input: $input) { name domains closed stripeAccount } }`;
const update = (tenant, input, token = operator) => tenant.query(UPDATE, { input }, { token });

describe('createShop', () => {
  it('makes an empty shop', async () => {
    expect(
      await toys.data(
        '{ shop { id handle name currency domains closed } products { totalCount } cart(id: 1) { id } }',
      ),
    ).toEqual({
      shop: {
        id: 'toys',
        handle: 'toys',
        name: 'The toys shop',
        currency: 'JPY',
        domains: ['toys.example'],
        closed: false,
      },
      products: { totalCount: 0 },
      cart: null,
    });
  });

  it.each([
    ['handle', 'default'],
    ['handle', 'toys'],
    ['handle', 'Big'],
    ['handle', '-a'],
    ['handle', 'a.b'],
    ['handle', 'a'.repeat(64)],
    ['name', ' '],
    ['currency', 'XYZ'],
    ['domains', ['TOYS.example']],
    ['domains', ['https://a.example']],
    ['domains', ['a.example:80']],
    ['domains', ['bü.example/path']],
    ['domains', ['127.0.0.1']],
    ['domains', ['localhost']],
    ['domains', times(21, (number) => `d${number}.example`)],
  ])('refuses the %s %j, and leaves nothing', async (field, value) => {
    await expect(openTenant(shop, 'refused', { [field]: value })).rejects.toThrow(
      new RegExp(`"field":"input.${field}.*BAD_USER_INPUT`),
    );
    expect(
      await shop.database.query(`select from product.shops where shop_id = 'refused'`),
    ).toEqual([]);
  });

  it('takes the longest of everything', async () => {
    const label = 'a'.repeat(63);
    const domains = times(
      20,
      (number) => `${label}.${label}.${label}.${String(number).padStart(61, 'b')}`,
    );
    const long = await openTenant(shop, label, { name: '\u0001'.repeat(200), domains });
    await update(long, { stripeAccount: `acct_${'1'.repeat(100)}` });
    expect(await long.data('{ shop { domains } }')).toEqual({ shop: { domains } });
  });

  it('gives a handle or a domain to one of those who race for it', async () => {
    const byHandle = await race(times(6, () => openTenant(shop, 'raced')));
    const byDomain = await race(
      times(6, (number) => openTenant(shop, `raced-${number}`, { domains: ['raced.example'] })),
    );
    for (const { won, lost } of [byHandle, byDomain]) {
      expect(won).toHaveLength(1);
      for (const { message } of lost) expect(message).toContain('which another shop has');
    }
  });
});

it('lists and searches shops for the operator', async () => {
  for (const handle of ['list-b', 'list-a', 'list-c']) await openTenant(shop, handle);
  const list = async (variables) =>
    (
      await shop.data(
        `query ($search: String, $after: String) {
          shops(first: 2, search: $search, after: $after) { nodes { handle } pageInfo { hasNextPage endCursor } } }`,
        variables,
        { token: operator },
      )
    ).shops;
  const first = await list({ search: 'LIST-' });
  expect(first).toMatchObject({
    nodes: [{ handle: 'list-a' }, { handle: 'list-b' }],
    pageInfo: { hasNextPage: true },
  });
  expect((await list({ search: 'list-', after: first.pageInfo.endCursor })).nodes).toEqual([
    { handle: 'list-c' },
  ]);
  expect((await list({ search: 'toys.exam' })).nodes).toEqual([{ handle: 'toys' }]);
  expect((await list({ search: 'the first' })).nodes).toEqual([{ handle: 'default' }]);
  expect((await list({ search: '%' })).nodes).toEqual([]);
});

describe('roles', () => {
  it('keep shops, domains, closing and the Stripe account for the operator', async () => {
    const original = await tenantOf(shop, 'default');
    const documents = [
      '{ shops { nodes { id } } }',
      'mutation { createShop(input: { handle: "mine", name: "Mine", currency: "EUR" }) { id } }',
      ...['domains: []', 'closed: false', 'stripeAccount: null'].map(
        (input) => `mutation { updateShop(input: { name: "Mine", ${input} }) { id } }`,
      ),
    ];
    for (const document of documents) {
      const answers = [
        await toys.query(document),
        await toys.query(document, {}, { token: toys.admin }),
        await original.query(document, {}, { token: original.admin }),
      ];
      expect(answers.flatMap(codesOf)).toEqual(['UNAUTHENTICATED', 'FORBIDDEN', 'FORBIDDEN']);
    }
  });

  it('let an admin rename the shop, which its pages show at once', async () => {
    await update(toys, { stripeAccount: 'acct_1' });
    expect((await getAt(shop, 'toys.example', '/')).text).toContain('<title>The toys shop</title>');
    expect((await update(toys, { name: 'Toy & Co', closed: null }, toys.admin)).data).toEqual({
      updateShop: {
        name: 'Toy & Co',
        domains: ['toys.example'],
        closed: false,
        stripeAccount: 'acct_1',
      },
    });
    expect((await getAt(shop, 'toys.example', '/')).text).toContain('<title>Toy &amp; Co</title>');
    expect((await getAt(shop, 'localhost', '/')).text).toContain('<title>The first</title>');
    expect(codesOf(await update(toys, { name: 'Mine' }, toys.customer))).toEqual(['FORBIDDEN']);
    expect(await toys.data('{ shop { stripeAccount } }')).toEqual({
      shop: { stripeAccount: null },
    });
  });

  it('let a customer without a shop buy in each, and keep their orders apart', async () => {
    const token = await testToken({ sub: 'everywhere' });
    const tenants = [toys, await openTenant(shop, 'books')];
    const orders = [];
    for (const tenant of tenants) {
      orders.push(
        await new Shopper(tenant, token).buy(await new Merchant(tenant, tenant.admin).list()),
      );
    }
    for (const [index, tenant] of tenants.entries()) {
      expect(await tenant.data('{ orders { nodes { id } } }', {}, { token })).toEqual({
        orders: { nodes: [{ id: orders[index].id }] },
      });
    }
  });

  it.each(['/metrics', '/usage'])(
    "open %s to the operator and the default shop's admins",
    async (path) => {
      const tokens = [operator, await testToken({ admin: true }), toys.admin];
      const answers = await Promise.all(
        tokens.map((token) =>
          getAt(shop, 'toys.example', path, { authorization: `Bearer ${token}` }),
        ),
      );
      expect(answers.map(({ status }) => status)).toEqual([200, 200, 403]);
      expect(answers[0].text).not.toContain('toys');
    },
  );
});

describe('a closed shop', () => {
  it('answers only its admins and the operator, until it opens again', async () => {
    const tenant = await openTenant(shop, 'closing');
    const variant = await new Merchant(tenant, tenant.admin).list();
    const cart = await new Shopper(tenant).fill(variant);
    const subscription = `subscription { cartChanged(cartId: "${cart}") { id } }`;
    const subscriber = subscribeOver(
      'WebSocket',
      shop.url,
      subscription,
      undefined,
      tenant.headers,
    );
    await untilSubscribers(shop.cart, 1);
    await update(tenant, { closed: true });

    const closed = {
      errors: [
        {
          message: 'This shop is closed.',
          extensions: { code: 'FORBIDDEN', reason: 'SHOP_CLOSED' },
        },
      ],
    };
    for (const token of [undefined, tenant.customer]) {
      expect(await tenant.query('{ __typename }', {}, { token })).toEqual(closed);
    }
    expect(await getAt(shop, 'closing.localhost', '/')).toEqual({
      status: 403,
      text: expect.stringContaining('<h1>This shop is closed</h1>'),
    });
    const page = await getAt(shop, 'closing.localhost', '/', {
      cookie: `pannier_token=${tenant.admin}`,
    });
    expect(page).toEqual({ status: 200, text: expect.stringContaining('€10.00') });
    for (const token of [tenant.admin, operator])
      await new Shopper(tenant, token).add(cart, variant);
    expect([await subscriber.ended, subscriber.events]).toEqual([closed, []]);
    for (const subgraph of [shop.product, shop.cart]) {
      const direct = await tenantOf(subgraph, 'closing');
      await eventually(async () => expect(await direct.query('{ __typename }')).toEqual(closed));
    }

    await update(tenant, { closed: false });
    expect((await new Shopper(tenant).checkout(cart)).price).toBe(30);
  });

  it('still closes its unpaid orders, and gets their stock back', async () => {
    const tenant = await openTenant(shop, 'expiring');
    const merchant = new Merchant(tenant, tenant.admin);
    const variant = await merchant.list({ stock: 5 });
    const { id } = await new Shopper(tenant).buy([variant, 2]);
    await update(tenant, { closed: true });
    expect(await merchant.unitsOf(variant)).toEqual({ stock: 3, held: 2 });

    await shop.database.query(`update cart.orders set created_at = '2020-01-01' where id = $1`, [
      id,
    ]);
    await eventually(async () =>
      expect(await merchant.unitsOf(variant)).toEqual({ stock: 5, held: 0 }),
    );
    expect((await merchant.order(id))?.status).toBe('CLOSED');
  });

  it('is never the default one', async () => {
    expect(codesOf(await update(shop, { closed: true }))).toEqual(['BAD_USER_INPUT']);
  });
});

it('reports the fulfilments of several shops after an outage', async () => {
  const tenants = [await openTenant(shop, 'sent-a'), await openTenant(shop, 'sent-b')];
  shop.product.proxy.onRequest = ({ url }) =>
    url.endsWith('fulfilments') ? 'drop-request' : 'pass';
  onTestFinished(() => void (shop.product.proxy.onRequest = undefined));
  const sold = [];
  for (const tenant of tenants) {
    const merchant = new Merchant(tenant, tenant.admin);
    const variant = await merchant.list({ stock: 5 });
    await merchant.fulfill((await merchant.markPaid((await merchant.buy(variant)).id)).id);
    sold.push(() => merchant.unitsOf(variant));
  }
  shop.product.proxy.onRequest = undefined;
  for (const units of sold)
    await eventually(async () => expect(await units()).toEqual({ stock: 4, held: 0 }));
});

it.each([
  ['JPY', '1200', '1200.5', 'JPY has 0', '¥3,600'],
  ['EUR', '12.05', '12.055', 'EUR has 2', '€36.15'],
  ['KWD', '1.255', '1.2555', 'KWD has 3', '3.765'],
])('keeps the amounts of a shop in %s', async (currency, price, tooFine, reason, shown) => {
  const tenant = await openTenant(shop, `in-${currency.toLowerCase()}`, { currency });
  const merchant = new Merchant(tenant, tenant.admin);
  const shopper = new Shopper(tenant);
  const total = Number(shown.replace(/[^\d.]/g, ''));

  await expect(merchant.list({ price: tooFine })).rejects.toMatchObject({
    code: 'BAD_USER_INPUT',
    message: expect.stringContaining(reason),
  });
  const variant = await merchant.list({ price });
  const cart = await shopper.fill([variant, 3]);
  expect(await shopper.cart(cart)).toMatchObject({
    items: [{ unitPrice: Number(price) }],
    subTotal: total,
  });
  expect((await getAt(shop, `${tenant.handle}.localhost`, `/cart?cartId=${cart}`)).text).toContain(
    shown,
  );
  const rest = await getAt(
    shop.product,
    'product',
    `/products?ids=${variant.productId}&include=price`,
    tenant.headers,
  );
  expect(JSON.parse(rest.text)).toEqual({
    currency,
    products: [{ id: variant.productId, price: Number(price) }],
  });
  await expect(shopper.checkout(cart, { expectedTotal: 1 })).rejects.toMatchObject({
    currentTotal: total,
    message: expect.stringContaining(currency),
  });
  expect((await shopper.checkout(cart, { expectedTotal: total })).price).toBe(total);
});
