import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { Defer20220824Handler, GraphQL17Alpha9Handler } from '@apollo/client/incremental';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { eventually, hasChromium, launchChromium } from '@pannier/testing';
import { Client, fetchExchange, type OperationResult } from '@urql/core';
import { createClient } from 'graphql-ws';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { createGate, type Gate } from '../faults/fixtures/gate.js';
import { type Shop, startShop } from '../harness/index.js';
import { addToCart, createCart } from './fixtures/carts.js';
import { untilSubscribers } from './fixtures/subscriber.js';

const CART = `{
  cart(id: 1) {
    subTotal
    items { quantity ... @defer { product { price ... @defer(label: "more") { hidden } } } }
  }
}`;
const firstData = { cart: { subTotal: 79.96, items: [{ quantity: 1 }, { quantity: 2 }, {}] } };
const allData = {
  cart: { items: [26.99, 12.99, 26.99].map((price) => ({ product: { price, hidden: false } })) },
};

let shop: Shop;
let url: string;

beforeAll(async () => {
  shop = await startShop();
  url = `${shop.url}/graphql`;
});
beforeEach(async () => {
  shop.product.proxy.onRequest = undefined;
  await untilSubscribers(shop.cart, 0);
});
afterAll(() => shop.close());

function holdProductService(): Gate {
  const gate = createGate();
  shop.product.proxy.onRequest = gate.wait;
  return gate;
}

describe.each([Defer20220824Handler, GraphQL17Alpha9Handler])(
  'Apollo Client with $name',
  (Handler) => {
    function watch(query: string): unknown[] {
      const client = new ApolloClient({
        link: new HttpLink({ uri: url }),
        cache: new InMemoryCache(),
        incrementalHandler: new Handler(),
      });
      const results: unknown[] = [];
      client
        .watchQuery({ query: gql(query), errorPolicy: 'all' })
        .subscribe((next) => results.push(next));
      onTestFinished(() => client.stop());
      return results;
    }

    it('shows the first part early, and then the whole', async () => {
      const gate = holdProductService();
      const results = watch(CART);
      await eventually(() =>
        expect(results.at(-1)).toMatchObject({ data: firstData, loading: true }),
      );
      gate.open();
      await eventually(() =>
        expect(results.at(-1)).toMatchObject({ data: allData, loading: false }),
      );
    });

    it('keeps the first part when the rest fails', async () => {
      shop.product.proxy.onRequest = () => 'drop-request';
      const results = watch(CART);
      const errors = [0, 1, 2].map((line) => ({ path: ['cart', 'items', line, 'product'] }));
      await eventually(() => {
        expect(results.at(-1)).toMatchObject({
          data: firstData,
          loading: false,
          error: { errors },
        });
      });
    });
  },
);

it('Apollo Client subscribes over a WebSocket', async () => {
  const id = await createCart(shop);
  const socket = createClient({ url: url.replace('http', 'ws'), webSocketImpl: WebSocket });
  const client = new ApolloClient({ link: new GraphQLWsLink(socket), cache: new InMemoryCache() });
  const query = gql(
    'subscription ($id: ID!) { cartChanged(cartId: $id) { items { product { price } } } }',
  );
  const events: unknown[] = [];
  const subscription = client
    .subscribe({ query, variables: { id } })
    .subscribe((event) => events.push(event));
  onTestFinished(() => subscription.unsubscribe());

  await untilSubscribers(shop.cart, 1);
  await addToCart(shop, id);
  const cartChanged = { items: [{ product: { __typename: 'Product', price: 26.99 } }] };
  await eventually(() => expect(events).toMatchObject([{ data: { cartChanged } }]));
});

describe('urql', () => {
  const createUrql = () =>
    new Client({ url, exchanges: [fetchExchange], fetchSubscriptions: true });

  it('shows the first part early, and then the whole', async () => {
    const gate = holdProductService();
    const results: OperationResult[] = [];
    createUrql()
      .query(CART, {})
      .subscribe((result) => results.push(result));
    await eventually(() => expect(results).toMatchObject([{ data: firstData, hasNext: true }]));
    gate.open();
    await eventually(() => expect(results.at(-1)).toMatchObject({ data: allData, hasNext: false }));
  });

  it('subscribes over server-sent events', async () => {
    const id = await createCart(shop);
    const results: OperationResult[] = [];
    const { unsubscribe } = createUrql()
      .subscription('subscription ($id: ID!) { cartChanged(cartId: $id) { subTotal } }', { id })
      .subscribe((result) => results.push(result));
    onTestFinished(unsubscribe);

    await untilSubscribers(shop.cart, 1);
    await addToCart(shop, id);
    await eventually(() => expect(results[0]?.data).toEqual({ cartChanged: { subTotal: 26.99 } }));
  });
});

describe.skipIf(!hasChromium)('GraphiQL in Chromium', () => {
  let browser: Browser;

  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  async function run(query: string): Promise<Page> {
    const page = await browser.newPage({ viewport: { width: 1200, height: 1200 } });
    onTestFinished(() => page.close());
    await page.addInitScript(`localStorage.setItem('graphiql:query', ${JSON.stringify(query)})`);
    await page.goto(url);
    await page.locator('.graphiql-query-editor', { hasText: 'subTotal' }).waitFor();
    await page.locator('.graphiql-execute-button').click();
    return page;
  }

  const resultOf = (page: Page): Promise<string> => page.locator('.result-window').innerText();

  it('shows the first part early, and then the whole', async () => {
    const gate = holdProductService();
    const page = await run(CART);
    await eventually(async () => expect(await resultOf(page)).toContain('79.96'));
    expect(await resultOf(page)).not.toContain('hidden');
    gate.open();
    await eventually(async () => expect(await resultOf(page)).toMatch(/12\.99,\s+"hidden": false/));
  });

  it('shows the events of a subscription', async () => {
    const id = await createCart(shop);
    const page = await run(`subscription { cartChanged(cartId: "${id}") { subTotal } }`);
    await untilSubscribers(shop.cart, 1);
    await addToCart(shop, id);
    await eventually(async () => expect(await resultOf(page)).toContain('"subTotal": 26.99'));
  });
});
