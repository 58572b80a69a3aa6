import { once } from 'node:events';
import { eventually } from '@pannier/testing';
import { getIntrospectionQuery } from 'graphql';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { DEMO_PRODUCT_IDS, startShop, testToken, type Shop } from '../harness/index.js';
import { startGateway } from './gateway.js';
import { firstAnswer, openSocket, transports } from './transports.js';

let shop: Shop;
beforeAll(async () => {
  shop = await startShop();
});
afterAll(() => shop.close());

const repeat = (count: number, write: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => write(index)).join(' ');
const cycle = (rounds: number) =>
  `{ product(id: 1) { ${'skus { product { '.repeat(rounds)}id${' } }'.repeat(rounds)} } }`;
const refusal = (code: string, found: number, limit: number) => ({
  errors: [
    { message: expect.stringMatching(`${found}.*${limit}`), extensions: { code, found, limit } },
  ],
});

describe.each(Object.entries(transports))('over %s', (_name, send) => {
  it('refuses an operation that is too deep, costly or wide, and calls no subgraph', async () => {
    shop.product.proxy.requests.length = 0;
    expect(await send(shop, cycle(7))).toEqual(refusal('QUERY_TOO_DEEP', 16, 15));
    expect(await send(shop, cycle(4))).toEqual(refusal('QUERY_TOO_COMPLEX', 12_755_102, 300_000));
    const aliases = `{ ${repeat(101, (n) => `a${n}: shop { name }`)} }`;
    expect(await send(shop, aliases)).toEqual(refusal('QUERY_TOO_COMPLEX', 101, 100));
    const defers = `{ ${repeat(11, () => '... @defer { shop { name } }')} }`;
    expect(await send(shop, defers)).toEqual(refusal('QUERY_TOO_COMPLEX', 11, 10));
    expect(shop.product.proxy.requests).toEqual([]);
  });

  it('answers a page of 250 products with their SKUs', async () => {
    const { data, errors } = await send(
      shop,
      `{ products(first: 250) { totalCount nodes {
        id handle title description price images categories { id name }
        skus { id code price compareAtPrice stock available options { key value } }
      } } }`,
    );
    expect(errors).toBeUndefined();
    expect(data).toHaveProperty('products.nodes.0.skus');
  });
});

it('counts depth in fields, through fragments', async () => {
  const gateway = await startGateway(shop, { PANNIER_MAX_DEPTH: '3' });
  const query =
    '{ cart(id: 1) { ...C subTotal } } fragment C on Cart { items { ... { product { title } } } }';
  expect(await gateway.query(query)).toEqual(refusal('QUERY_TOO_DEEP', 4, 3));
  await gateway.data('{ cart(id: 1) { items { quantity } } }');
  await gateway.data(getIntrospectionQuery());
});

it('works out cost from weights, page sizes and variables', async () => {
  const gateway = await startGateway(shop, { PANNIER_MAX_COST: '1' });
  const cost = async (query: string, variables?: Record<string, unknown>) =>
    (await gateway.query(query, variables)).errors?.[0]?.extensions?.found;
  const page =
    'query ($n: Int = 7) { products(first: $n) { ...P } } fragment P on ProductConnection { nodes { id title } }';

  expect(await cost('{ cart(id: 1) { items { product { title } quantity } subTotal } }')).toBe(33);
  expect(await cost('{ products { totalCount edges { node { id } } } }')).toBe(
    1 + 100 + 1 + 20 * 2,
  );
  expect(await cost(page, { n: 100 })).toBe(202);
  expect(await cost(page)).toBe(16);
  expect(await cost(page, { n: null })).toBe(42);
  expect(await cost(page, { n: -100 })).toBe(4);
  await gateway.data(getIntrospectionQuery({ inputValueDeprecation: true, specifiedByUrl: true }));
});

it('refuses too many tokens, and names the limit', async () => {
  const { errors } = await shop.query(`{ ${repeat(15_000, () => 'a')} }`);
  expect(errors).toMatchObject([
    { message: expect.stringContaining('15000'), extensions: { code: 'QUERY_TOO_COMPLEX' } },
  ]);
});

it('refuses a body or a WebSocket message over a megabyte', async () => {
  const query = `{ __typename }${' '.repeat(1024 * 1024)}`;
  expect(await shop.query(query)).toMatchObject({
    errors: [{ message: expect.stringContaining('1048576 bytes') }],
  });
  await expect(firstAnswer(openSocket(shop).iterate({ query }))).rejects.toMatchObject({
    code: 1009,
  });
});

describe('subscriptions', () => {
  async function countOpen({ url }: { url: string }): Promise<number> {
    const authorization = `Bearer ${await testToken({ admin: true })}`;
    const metrics = await (await fetch(`${url}/metrics`, { headers: { authorization } })).text();
    return Number(/^pannier_subscriptions_open (\d+)/m.exec(metrics)?.[1]);
  }

  it('are limited to 100 on a connection', async () => {
    const socket = openSocket(shop);
    const subscribe = () =>
      socket.iterate({ query: 'subscription { cartChanged(cartId: 1) { id } }' });
    const open = Array.from({ length: 100 }, subscribe);
    expect(await firstAnswer(subscribe())).toMatchObject({
      errors: [{ extensions: { code: 'RATE_LIMITED', limit: 100 } }],
    });
    await eventually(async () => expect(await countOpen(shop)).toBe(100));

    await open.pop()?.return?.();
    expect(await firstAnswer(socket.iterate({ query: '{ __typename }' }))).toHaveProperty('data');
    await socket.dispose();
    await eventually(async () => expect(await countOpen(shop)).toBe(0));
  });

  it('are cut off when their client does not read', async () => {
    const gateway = await startGateway(shop, {});
    // Long aliases make each event large enough to fill the system's buffers soon.
    const fields = repeat(20, (n) => `${'a'.repeat(20_000)}${n}: id`);
    const query = `subscription { cartChanged(cartId: 1) { ${fields} } }`;

    const socket = new WebSocket(
      `${gateway.url.replace('http', 'ws')}/graphql`,
      'graphql-transport-ws',
    );
    await once(socket, 'open');
    socket.send('{"type":"connection_init"}');
    socket.send(JSON.stringify({ type: 'subscribe', id: '1', payload: { query } }));
    socket.pause();
    const events = await fetch(`${gateway.url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', accept: 'text/event-stream' },
      body: JSON.stringify({ query }),
    });
    await eventually(async () => expect(await countOpen(gateway)).toBe(2));

    await eventually(
      async () => {
        await shop.data(
          `mutation { addProductToCart(cartId: 1, productId: "${DEMO_PRODUCT_IDS[0]}") { id } }`,
        );
        expect(await countOpen(gateway)).toBe(0);
      },
      { intervalMs: 0 },
    );
    await expect(events.text()).rejects.toThrow();
    socket.terminate();
  });
});
