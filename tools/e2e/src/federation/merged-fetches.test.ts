import { eventually } from '@pannier/testing';
import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished } from 'vitest';
import { errorsOf } from '../faults/fixtures/errors-of.js';
import { createGate } from '../faults/fixtures/gate.js';
import { releaseTogether } from '../harness/batches.js';
import { type Answer, DEMO_PRODUCT_IDS, type RequestOptions, testToken } from '../harness/index.js';
import { type ExtendedShop, startExtendedShop } from './fixtures/extended-shop.js';
import { MANGLED_ID } from './fixtures/reviews.js';

const [first, second, third] = DEMO_PRODUCT_IDS;
let shop: ExtendedShop;

/** With a product service that offers no batches, as that of another team would not. */
async function startWithoutBatches(env?) {
  const started = await startExtendedShop(env);
  started.product.proxy.hiddenHeaders = ['x-pannier-batch'];
  return started;
}

beforeAll(async () => {
  shop = await startWithoutBatches();
});
beforeEach(() => shop.resetProxies());
afterAll(() => shop.close());

interface Ask extends RequestOptions {
  readonly id: string;
  readonly limit?: number;
}

/** Sends requests whose first fetches all come back at one moment, so that their second ones meet. */
function askTogether(
  query: string,
  asks: readonly Ask[],
  from: 'reviews' | 'product',
  target = shop,
): Promise<Answer>[] {
  releaseTogether(target[from].proxy, asks.length);
  return asks.map(({ id, limit, ...options }) => target.query(query, { id, limit }, options));
}

const askCatalog = (fields: string, asks: readonly Ask[]) =>
  askTogether(`query ($id: ID!) { recommended(ids: [$id]) { ${fields} } }`, asks, 'reviews');
const askReviews = (fields: string, asks: readonly Ask[]) =>
  askTogether(`query ($id: ID!) { product(id: $id) { ${fields} } }`, asks, 'product');

const priced = (price: number) => ({ data: { recommended: [{ price }] } });

it('merges the entity fetches of requests that meet, and sends each entity once', async () => {
  const answers = await Promise.all(
    askCatalog('price', [{ id: first }, { id: second }, { id: first }]),
  );
  expect(answers).toEqual([priced(26.99), priced(12.99), priced(26.99)]);
  const sent = shop.product.proxy.requests.map(({ body }) => JSON.parse(body).variables);
  expect(sent.map(({ representations }) => representations.length)).toEqual([2]);
});

it('never mixes identities', async () => {
  const [ada, bob] = await Promise.all([testToken({ sub: 'ada' }), testToken({ sub: 'bob' })]);
  const tokens = [ada, bob, undefined, ada];
  const answers = await Promise.all(
    askReviews(
      'seenBy',
      tokens.map((token) => ({ id: first, token })),
    ),
  );

  expect(answers).toEqual(
    tokens.map((token) => ({ data: { product: { seenBy: token ? `Bearer ${token}` : null } } })),
  );
  expect(shop.reviews.proxy.requests).toHaveLength(3);
});

it('never mixes variables', async () => {
  const query =
    'query ($id: ID!, $limit: Int) { recommended(ids: [$id]) { images(limit: $limit) } }';
  const asks = [1, 2].map((limit) => ({ id: first, limit }));
  const answers = await Promise.all(askTogether(query, asks, 'reviews'));
  expect(answers).toMatchObject(
    [1, 2].map((length) => ({
      data: { recommended: [{ images: Array(length).fill(expect.any(String)) }] },
    })),
  );
});

it('keeps a traced request apart', async () => {
  const token = await testToken({ admin: true });
  const traced = { id: first, token, headers: { 'x-pannier-trace': '1' } };
  await Promise.all(askCatalog('price', [traced, { id: second, token }]));
  expect(shop.product.proxy.requests).toHaveLength(2);
});

it("gives an entity's error only to the request that asked for it", async () => {
  const answers = await Promise.all(
    askReviews('faultyRank', [{ id: first }, { id: second }, { id: third }]),
  );
  expect(answers.map(errorsOf)).toEqual([[], ['UNRANKED at product.faultyRank'], []]);
  expect(shop.reviews.proxy.requests).toHaveLength(1);
});

it("asks again one by one when one request's entity makes a subgraph refuse them all", async () => {
  const answers = await Promise.all(askCatalog('price', [{ id: first }, { id: MANGLED_ID }]));
  expect(answers[0]).toEqual(priced(26.99));
  expect(answers.map(errorsOf)).toEqual([[], ['BAD_USER_INPUT at recommended.0']]);
});

it('fails only the request that asked for a slow entity', async () => {
  const slow = await startWithoutBatches({ PANNIER_SUBGRAPH_TIMEOUT_MS: '3000' });
  onTestFinished(() => slow.close());
  slow.product.proxy.onRequest = ({ body }) =>
    body.includes(second) ? createGate().wait() : 'pass';

  const query = 'query ($id: ID!) { recommended(ids: [$id]) { price } }';
  const asks = [first, second, third].map((id) => ({ id }));
  const answers = await Promise.all(askTogether(query, asks, 'reviews', slow));
  expect(answers.map(errorsOf)).toEqual([[], ['SUBGRAPH_UNAVAILABLE at recommended.0'], []]);
  expect(answers[0]).toEqual(priced(26.99));
  expect(JSON.parse(slow.product.proxy.requests[0].body).variables.representations).toHaveLength(3);
});

it('never mixes forwarded headers', async () => {
  const regional = await startWithoutBatches({ PANNIER_FORWARD_HEADERS: 'x-region' });
  onTestFinished(() => regional.close());
  const query = 'query ($id: ID!) { recommended(ids: [$id]) { price } }';
  const asks = ['eu', 'us', 'eu'].map((region) => ({ id: first, headers: { 'x-region': region } }));
  await Promise.all(askTogether(query, asks, 'reviews', regional));
  const regions = regional.product.proxy.requests.map(({ headers }) => headers['x-region']);
  expect(regions.sort()).toEqual(['eu', 'us']);
});

it('goes on for the others when one client leaves, and stops when the last one does', async () => {
  const [leaver, last] = [new AbortController(), new AbortController()];
  const gate = createGate();
  const { proxy } = shop.product;
  proxy.onRequest = gate.wait;
  const [left, stayed] = askCatalog('price', [{ id: first, signal: leaver.signal }, { id: first }]);
  await eventually(() => expect(proxy.requests).toHaveLength(1));
  leaver.abort();
  await expect(left).rejects.toThrow();
  await shop.data('{ cart(id: 1) { id } }');
  gate.open();
  expect(await stayed).toEqual(priced(26.99));

  proxy.onRequest = createGate().wait;
  const both = Promise.allSettled(
    askCatalog(
      'price',
      [first, second].map((id) => ({ id, signal: last.signal })),
    ),
  );
  await eventually(() => expect(proxy.requests).toHaveLength(2));
  last.abort();
  await both;
  // Sooner than the timeout would end it.
  await eventually(() => expect(proxy.requests[1]?.state).toBe('abandoned'), { timeoutMs: 8000 });
});

it('never answers a read from a fetch that began before a write which the client saw finish', async () => {
  const token = await testToken({ admin: true });
  const { product } = await shop.data<{ product: { skus: [{ id: string }] } }>(
    `{ product(id: "${third}") { skus { id } } }`,
  );
  const read = () =>
    shop.data(`{ recommended(ids: ["${third}"]) { skus { stock } } }`, {}, { token });

  const [answered, gate] = [createGate(), createGate()];
  shop.product.proxy.onReply = () => {
    shop.product.proxy.onReply = undefined;
    answered.open();
    return gate.wait();
  };
  const earlier = read();
  await answered.wait();
  await shop.data(
    `mutation { setStock(skuId: "${product.skus[0].id}", stock: 7) { id } }`,
    {},
    { token },
  );

  expect(await read()).toEqual({ recommended: [{ skus: [{ stock: 7 }] }] });
  gate.open();
  expect(await earlier).toEqual({ recommended: [{ skus: [{ stock: null }] }] });
});
