import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { eventually, listenOnLoopback } from '@pannier/testing';
import {
  createServiceAuthorization,
  identitySettings,
  readSettings,
} from '@pannier/graphql-server';
import { buildClientSchema, extendSchema, getIntrospectionQuery, parse } from 'graphql';
import pg from 'pg';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { Merchant, Shopper } from '../../carts/testing/index.js';
import {
  createClient,
  openTenant,
  operatorToken,
  startShop,
  tenantOf,
  testToken,
} from '../../harness/index.js';
import { isBatch, releaseTogether } from '../../harness/batches.js';
import { paint, uploadPicture } from '../../harness/pictures.js';
import { Random } from '../../harness/random.js';
import { upload } from '../../import/fixtures/upload.js';
import { readParts } from '../../live/fixtures/parts.js';
import { subscribeOver, transports, untilSubscribers } from '../../live/fixtures/subscriber.js';
import { makeGoods, markOf } from './goods.js';
import { Rows } from './rows.js';
import { Coverage, RECEIVER, writeField, writeSelection } from './walk.js';

const routes = new Set<string>();
const listRoutes = ({ fastify }) =>
  fastify.addHook('onRoute', ({ method, url }) => {
    for (const one of [method].flat()) if (one !== 'HEAD') routes.add(`${one} ${url}`);
  });
subscribe('fastify.initialization', listRoutes);
const shop = await startShop({
  env: {
    PANNIER_DEMO: '0',
    PANNIER_MAX_COST: '1000000000',
    PANNIER_TEST_PAYMENTS: '1',
    PANNIER_PRIVATE_WEBHOOKS: '1',
    PANNIER_PAYMENT_PROVIDER: fileURLToPath(new URL('provider.js', import.meta.url)),
  },
});
unsubscribe('fastify.initialization', listRoutes);

const received = [];
const receiver = createServer(async (request, response) => {
  received.push({ path: request.url, body: await json(request) });
  response.end();
});
const receiverUrl = `http://127.0.0.1:${await listenOnLoopback(receiver)}`;
// A new connection for each of the many reads would take longer than they do.
const database = new pg.Client(shop.database.url);
await database.connect();
afterAll(async () => {
  await database.end();
  await shop.close();
  receiver.close();
});

const schema = buildClientSchema(await shop.data(getIntrospectionQuery()));
const coverage = new Coverage(schema);
const operator = await operatorToken();
const [original, north, twin] = [
  await tenantOf(shop, 'default'),
  await openTenant(shop, 'north', { currency: 'JPY' }),
  await openTenant(shop, 'twin', { currency: 'KWD' }),
];
const goods = new Map();
for (const tenant of [original, north]) {
  // These give each list a page after its first.
  await makeGoods(tenant, receiverUrl);
  goods.set(tenant, await makeGoods(tenant, receiverUrl));
}
const rows = await Rows.save(database, [original, north]);

const fieldsOf = (type) => Object.values(type.getFields());
const [query, mutation, subscription] = ['Query', 'Mutation', 'Subscription'].map((name) =>
  schema.getType(name),
);
const write = (root, field, idAt) =>
  `${root.name.toLowerCase()} { ${writeField(root, field, idAt)} }`.replace(RECEIVER, receiverUrl);

/** In `own`, with the ids of `other`. `twin` has the same ids as `own`. `change` is SQL. */
async function setUp(own, other, change?: string) {
  const ownIds = await rows.restore(own, goods.get(own), twin);
  if (change) await database.query(change);
  const otherIds = { ...goods.get(other) };
  const before = await rows.read([other, twin]);
  const unknownIds = Object.fromEntries(
    Object.keys(ownIds).map((kind) => [kind, `unknown${kind}`]),
  );

  const neighbours = [
    [other, otherIds],
    [twin, ownIds],
  ].flatMap(([tenant, ids]) =>
    [undefined, operator].map((token) => async () => {
      const document = `{
        product(id: "${ids.product}") { title price skus { code } categories { name } }
        cart(id: "${ids.cart}") { items { problem product { title } sku { code } } }
        order(id: "${ids.order}") { userName payments { reference } }
        paid: order(id: "${ids.paidOrder}") { refunds { failure } }
      }`;
      const text = JSON.stringify(await tenant.query(document, {}, { token }));
      expect(new Set(text.match(/markof[a-z]+/g))).toEqual(new Set([markOf(tenant)]));
    }),
  );
  const visitNeighbours = () => Promise.all(neighbours.map((visit) => visit()));
  await visitNeighbours();

  return {
    ownIds,
    otherIds,
    unknownIds,
    /** Runs `send` while the other shops read the same things, so that their batches meet. */
    async amid(send) {
      const [answer] = await Promise.all([send(), visitNeighbours()]);
      for (const stranger of [other, twin])
        expect(JSON.stringify(answer)).not.toContain(markOf(stranger));
      return answer;
    },
    /** An answer may quote the ids that it was sent. */
    asIfUnknown: (answer) =>
      Object.keys(otherIds).reduce(
        (text, kind) => text.replaceAll(otherIds[kind], unknownIds[kind]),
        JSON.stringify(answer),
      ),
    expectNoChange: async () => expect(await rows.read([other, twin])).toEqual(before),
  };
}

const pairs = [
  [north, original],
  [original, north],
];
const eachPair = (cases) =>
  pairs.flatMap(([own, other]) => cases.map((one) => ({ own, other, ...one })));
const strangersOf = async (other) => [
  other.admin,
  other.customer,
  ...(other === original ? [await testToken({ admin: true })] : []),
];
const forbidden = [
  expect.objectContaining({ extensions: expect.objectContaining({ code: 'FORBIDDEN' }) }),
];

/** A shop's queries run one after another and change nothing, so they share their goods. */
const querySetUps = new Map();
function setUpFor(root, own, other) {
  if (root !== query) return setUp(own, other);
  if (!querySetUps.has(own)) querySetUps.set(own, setUp(own, other));
  return querySetUps.get(own);
}

/** With variables, it is planned only once. */
const WHOLE_CART = `query ($cart: ID!, $productCursor: String) {
  ${writeField(query, query.getFields().cart, (_place, kind) => `$${kind}`).replace(/"(\$\w+)"/g, '$1')}
}`;

const operations = [query, mutation].flatMap((root) =>
  fieldsOf(root).map((field) => ({ root, field })),
);

it.each(eachPair(operations))(
  '$root.name $field.name in $own.handle',
  async ({ own, other, root, field }) => {
    const { ownIds, otherIds, unknownIds, amid, asIfUnknown, expectNoChange } = await setUpFor(
      root,
      own,
      other,
    );
    const random = new Random(`${own.handle} ${field.name}`);
    const send = (idAt, token) => amid(() => own.query(write(root, field, idAt), {}, { token }));
    const places = new Set<string>();
    write(root, field, (place) => String(places.add(place)));
    // Below a mutation, a bad cursor is met only after the change.
    if (root === mutation) places.delete('Category.products.after');
    const ownRows = await rows.read([own]);

    for (const stranger of await strangersOf(other)) {
      expect(await send((_place, kind) => ownIds[kind], stranger)).toEqual({ errors: forbidden });
    }
    for (const foreign of places) {
      const using = (ids) => (place, kind) => (place === foreign ? ids : ownIds)[kind];
      for (const token of [
        random.pick([undefined, own.customer]),
        random.pick([own.admin, operator]),
      ]) {
        const answer = await send(using(otherIds), token);
        expect(asIfUnknown(answer), foreign).toBe(
          JSON.stringify(await send(using(unknownIds), token)),
        );
      }
    }
    expect(await rows.read([own])).toEqual(ownRows);

    // With its own ids it must work, or the above would prove nothing.
    const { data, errors } = await send((_place, kind) => ownIds[kind], operator);
    expect(errors).toBeUndefined();
    coverage.record(data, root.name);
    const cart = await amid(() => own.query(WHOLE_CART, ownIds, { token: own.admin }));
    expect(cart.data.cart.id).toBe(ownIds.cart);
    coverage.record(cart.data);
    await expectNoChange();
  },
);

const subscriptions = fieldsOf(subscription).flatMap((field) =>
  transports.map((transport) => ({ field, transport })),
);

it.each(eachPair(subscriptions))(
  '$field.name over $transport in $own.handle',
  async ({ own, other, field, transport }) => {
    const { ownIds, otherIds, unknownIds, asIfUnknown, expectNoChange } = await setUp(own, other);
    const follow = (ids, token) =>
      subscribeOver(
        transport,
        shop.url,
        write(subscription, field, (_place, kind) => ids[kind]),
        token,
        own.headers,
      );

    const unknown = await follow(unknownIds, operator).ended;
    expect(unknown.errors).toMatchObject([{ extensions: { code: 'NOT_FOUND' } }]);
    expect(asIfUnknown(await follow(otherIds, operator).ended)).toBe(JSON.stringify(unknown));
    const refusal = await follow(ownIds, other.admin).ended;
    expect(JSON.stringify(refusal, ['errors', 'extensions', 'code', 'message'])).toMatch(
      /FORBIDDEN|403/,
    );

    const subscriber = follow(ownIds, own.admin);
    await untilSubscribers(shop.cart, 1);
    await expectNoChange();
    // The twin's rows announce their changes too, under the same ids.
    await shop.database.query(
      `update cart.carts set watched = true; update cart.orders set watched = true`,
    );
    const variant = { productId: ownIds.product, skuId: ownIds.sku };
    for (const [tenant, change] of [
      [twin, 'cancel'],
      [own, 'markPaid'],
    ]) {
      await new Shopper(tenant, tenant.customer).add(ownIds.cart, variant, tenant === twin ? 5 : 1);
      await new Merchant(tenant, tenant.admin)[change](ownIds.order);
    }
    await eventually(() => expect(subscriber.events).not.toEqual([]));
    const [{ data, errors }] = subscriber.events;
    expect(errors).toBeUndefined();
    expect(data[field.name]).toMatchObject(
      field.name === 'orderChanged' ? { status: 'PAID' } : { items: [{ quantity: 2 }] },
    );
    expect(new Set(JSON.stringify(data).match(/markof[a-z]+/g))).toEqual(new Set([markOf(own)]));
    coverage.record(data, 'Subscription');
    subscriber.stop();
    await untilSubscribers(shop.cart, 0);
  },
);

it.each(pairs)('every entity in $handle', async (own, other) => {
  const { ownIds, otherIds, amid, expectNoChange } = await setUp(own, other);
  [ownIds.shop, otherIds.shop] = [own.handle, other.handle];
  const found = new Set();
  for (const { url } of [shop.product, shop.cart]) {
    const subgraph = createClient(url, own.headers);
    const local = buildClientSchema(await subgraph.data(getIntrospectionQuery()));
    for (const type of local.getType('_Entity').getTypes()) {
      const kind = type.name.toLowerCase();
      expect(ownIds, `The isolation test has no "${type.name}".`).toHaveProperty(kind);
      // A subgraph that only refers to an entity gives back what it was sent.
      if (fieldsOf(type).length === 1) continue;
      const selection = writeSelection(type, (_place, wanted) => ownIds[wanted]);
      const document = `query ($sent: [_Any!]!) { _entities(representations: $sent) { ... on ${type.name} ${selection} } }`;
      const sent = [ownIds, otherIds].map((ids) => ({ __typename: type.name, id: ids[kind] }));
      for (const token of [own.customer, own.admin, operator]) {
        const answer = await amid(() => subgraph.query(document, { sent }, { token }));
        expect(answer).toEqual({ data: { _entities: [expect.objectContaining(sent[0]), null] } });
      }
      for (const token of await strangersOf(other)) {
        expect(await subgraph.query(document, { sent }, { token })).toEqual({ errors: forbidden });
      }
      found.add(type.name);
    }
  }
  expect(found.size).toBeGreaterThanOrEqual(4);
  await expectNoChange();
});

it.each(pairs)('a batch with the same ids of $handle and another shop', async (own, other) => {
  const { ownIds } = await setUp(own, other);
  const document = `{ cart(id: "${ownIds.cart}") { items { product { title } } } }`;
  shop.product.proxy.requests.length = 0;
  onTestFinished(() => void (shop.cart.proxy.onReply = undefined));

  while (!shop.product.proxy.requests.some(isBatch)) {
    releaseTogether(shop.cart.proxy, 2);
    const answers = await Promise.all(
      [own, twin].map((tenant) => tenant.data(document, {}, { token: operator })),
    );
    expect(answers.map(({ cart }) => cart.items)).toEqual(
      [own, twin].map((tenant) => [{ product: { title: `Toy ${markOf(tenant)}` } }]),
    );
  }
});

it.each(pairs)('deferred parts in $handle', async (own, other) => {
  const { ownIds, otherIds, amid } = await setUp(own, other);
  const parts = await amid(() =>
    readParts(shop.url, {
      query: `{
        cart(id: "${ownIds.cart}") { items { ... @defer { product { title } } } }
        ... @defer { product(id: "${otherIds.product}") { title } }
      }`,
      headers: { ...own.headers, authorization: `Bearer ${own.customer}` },
    }),
  );
  const deferred = parts.flatMap(({ incremental = [] }) => incremental.map(({ data }) => data));
  expect(deferred).toHaveLength(2);
  expect(deferred).toContainEqual({ product: null });
  expect(deferred).toContainEqual({ product: { title: `Toy ${markOf(own)}` } });
});

it.each(pairs)('the webhooks of $handle', async (own, other) => {
  const { ownIds, expectNoChange } = await setUp(own, other);
  const url = `${receiverUrl}/${markOf(own)}`;
  const document = `mutation {
    saveWebhook(input: { url: "${url}", events: ["order.paid"] }) { __typename secret }
  }`;
  coverage.record(await own.data(document, {}, { token: own.admin }));

  await new Merchant(own, own.admin).markPaid(ownIds.order);
  const told = () => received.filter(({ body }) => body.data.id === ownIds.order);
  await eventually(() => expect(told()).toHaveLength(3));
  expect(new Set(JSON.stringify(told()).match(/markof[a-z]+/g))).toEqual(new Set([markOf(own)]));
  await expectNoChange();
});

const serviceAuthorization = createServiceAuthorization(readSettings(identitySettings, shop.env));

it.each(pairs)('the profile of $handle', async (own, other) => {
  const get = (authorization) =>
    fetch(`${shop.product.url}/shop`, { headers: { ...own.headers, authorization } });
  for (const token of [own.admin, operator, ...(await strangersOf(other))]) {
    expect((await get(`Bearer ${token}`)).status).toBe(403);
  }
  const { shop: profile } = await own.data('{ shop { name currency } }');
  expect(await (await get(await serviceAuthorization())).json()).toMatchObject(profile);
});

it.each(pairs)('an upload in $handle', async (own, other) => {
  const { expectNoChange } = await setUp(own, other);
  for (const admin of await strangersOf(other)) {
    await expect(upload({ ...own, admin }, 'title,price')).rejects.toThrow('FORBIDDEN');
  }
  // Enough of them to push the shop's earlier ones out.
  for (let count = 0; count < 4; count++) await upload(own, 'title,price');
  await expectNoChange();
});

let reservations = 0;
const reserve = ({ sku }) => ({ lines: [{ skuId: sku, quantity: 1 }], total: 1100 });
/** The service, the path and the body of a request to each route. */
const ROUTES = {
  'GET /': (ids) => [shop, `/?category=${ids.category}&search=toy&option=Size:M`],
  'GET /p/:id': (ids) => [shop, `/p/${ids.product}?sku=${ids.sku}`],
  'GET /products/:handle': (ids) => [shop, `/products/${ids.productHandle}`],
  'GET /cart': (ids) => [shop, `/cart?cartId=${ids.cart}`],
  'GET /orders': (ids) => [shop, `/orders?order1=${ids.order}`],
  'GET /orders/:id': (ids) => [shop, `/orders/${ids.order}`],
  // Every page takes every action, through one handler.
  'POST /cart': (ids) => [
    shop,
    '/cart',
    `_action=set-quantity&cartId=${ids.cart}&skuId=${ids.sku}&quantity=0`,
  ],
  'POST /orders': (ids) => [shop, '/orders', `_action=cancel-order&orderId=${ids.order}`],
  'GET /sitemap.xml': () => [shop, '/sitemap.xml'],
  'GET /sitemap-:part(^[0-9]{1,9}).xml': () => [shop, '/sitemap-1.xml'],
  'GET /_pannier/export': () => [shop, '/_pannier/export'],
  'GET /products': (ids, { handle }) => [
    shop.product,
    `/products?ids=${ids.product},${handle}/${ids.product}`,
  ],
  'GET /products/:id': (ids) => [shop.product, `/products/${ids.product}`],
  'PUT /stock/reservations/:orderId': (ids) => [
    shop.product,
    `/stock/reservations/new${reservations++}`,
    reserve(ids),
  ],
  'DELETE /stock/reservations/:orderId': (ids) => [
    shop.product,
    `/stock/reservations/${ids.order}`,
  ],
  'POST /stock/fulfilments': (ids) => [
    shop.product,
    '/stock/fulfilments',
    { orderIds: [ids.paidOrder] },
  ],
  'POST /stock/restocks': (ids) => [
    shop.product,
    '/stock/restocks',
    {
      ...reserve(ids),
      refundId: `new${reservations++}`,
      orderId: ids.paidOrder,
      isFulfilled: true,
    },
  ],
  // The gateway passes these on, so they reach the cart service's routes too.
  'GET /test-payments/:shop/:id': (ids, _other, { handle }) => [
    shop,
    `/test-payments/${handle}/${ids.payment}`,
  ],
  'POST /test-payments/:shop/:id': (ids, _other, { handle }) => [
    shop,
    `/test-payments/${handle}/${ids.payment}`,
    'outcome=pay',
  ],
  'POST /webhooks/:provider': (ids, _other, { handle }) => [
    shop,
    '/webhooks/trusting',
    { shopId: handle, paymentId: ids.payment },
  ],
};
/** Those that are walked above, that read nothing of a shop's, or that shops.test.ts guards. */
const OTHER_ROUTES =
  / \/(graphql|graphiql\/.*|admin(\/.*)?|health\/.*|assets\/\*|demo\/.*|\*|metrics|usage|robots\.txt|shops\/lookup)$|^POST \/((p|products|orders)\/:\w+)?$/;

it.each(eachPair(Object.keys(ROUTES).map((route) => ({ route }))))(
  '$route in $own.handle',
  async ({ own, other, route }) => {
    const { ownIds, otherIds, unknownIds, amid, asIfUnknown, expectNoChange } = await setUp(
      own,
      other,
      route.includes('/webhooks') ? `update cart.payments set provider = 'trusting'` : undefined,
    );
    const [method, pattern] = route.split(' ');
    const isStock = pattern.startsWith('/stock');
    const takesTokens = !/^\/(test-payments|webhooks)/.test(pattern);
    const service = await serviceAuthorization();
    const send = (ids, authorization = isStock ? service : `Bearer ${own.admin}`) =>
      amid(async () => {
        const [{ url }, path, body] = ROUTES[route](ids, other, own);
        const headers = {
          ...own.headers,
          authorization,
          ...(body && { 'content-type': 'application/json' }),
        };
        const response = await fetch(url + path, {
          method,
          headers,
          body: typeof body === 'string' ? body : JSON.stringify(body),
          redirect: 'manual',
        });
        return { status: response.status, text: await response.text() };
      });

    for (const token of takesTokens ? await strangersOf(other) : [])
      expect((await send(ownIds, `Bearer ${token}`)).status).toBe(403);
    expect(asIfUnknown(await send(otherIds))).toBe(JSON.stringify(await send(unknownIds)));
    const ownRows = await rows.read([own]);
    const { status, text } = await send(ownIds);
    expect(status).toBeLessThan(400);
    if (method === 'GET' || method === 'PUT') expect(text).toContain(markOf(own));
    if (method !== 'GET') expect(await rows.read([own])).not.toEqual(ownRows);
    await expectNoChange();
  },
);

it.each(pairs)('a batch of reservations in $handle and another shop', async (own, other) => {
  const { ownIds, otherIds, expectNoChange } = await setUp(own, other);
  const service = await serviceAuthorization();
  const asks = [
    [service, ownIds],
    [service, ownIds],
    [service, otherIds],
    [`Bearer ${operator}`, ownIds],
  ].map(([authorization, ids]) => ({
    headers: { ...own.headers, authorization },
    body: { ...reserve(ids), total: own === north ? 11 : 1100, orderId: `new${reservations++}` },
  }));
  const response = await fetch(`${shop.product.url}/stock/reservations`, {
    method: 'POST',
    headers: { 'content-type': 'application/vnd.pannier.batch+json', ...other.headers },
    body: JSON.stringify(asks),
  });
  const lines = (await response.text()).trim().split('\n').sort();
  const held = { status: 'HELD', lines: [{ title: `Toy ${markOf(own)}` }] };
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    [0, 200, held],
    [1, 200, held],
    [2, 200, { status: 'REFUSED', lines: [{ title: null }] }],
    [3, 403, { errors: forbidden }],
  ]);
  await expectNoChange();
});

const PICTURE_ROUTES = ['POST /_pannier/pictures', 'GET /_pannier/pictures/:shop/:file'];

it.each(pairs)('pictures in $handle', async (own, other) => {
  const { expectNoChange } = await setUp(own, other);
  for (const { url } of [shop, shop.product]) {
    for (const admin of await strangersOf(other)) {
      await expect(uploadPicture({ ...own, url, admin }, paint(8).png())).rejects.toThrow(
        'FORBIDDEN',
      );
    }
  }
  await uploadPicture(own, paint(8).png());
  const { url } = await uploadPicture(own, paint(9).png());
  expect((await fetch(shop.url + url, { headers: other.headers })).status).toBe(200);
  const elsewhere = shop.url + url.replace(own.handle, other.handle);
  expect((await fetch(elsewhere, { headers: own.headers })).status).toBe(404);
  await expectNoChange();
});

it('has covered every route, and met a value of every field', () => {
  expect([...routes].filter((route) => !OTHER_ROUTES.test(route)).sort()).toEqual(
    [
      ...Object.keys(ROUTES),
      ...PICTURE_ROUTES,
      'POST /_pannier/imports',
      'POST /stock/reservations',
      'GET /shop',
    ].sort(),
  );
  expect([...coverage.missing]).toEqual([]);
});

it('fails for a new field whose argument it does not know', () => {
  const grown = extendSchema(schema, parse('extend type Query { gift(token: String): Product }'));
  const root = grown.getQueryType();
  expect(() => write(root, root.getFields().gift, String)).toThrow('"Query.gift.token"');
  expect(new Coverage(grown).missing).toContain('Query.gift');
});
