import { createHash } from 'node:crypto';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { hasChromium, launchChromium } from '@pannier/testing';
import { auditServer } from 'graphql-http';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startShop, type Client, type Shop } from '../harness/index.js';

let shop: Shop;
beforeAll(async () => {
  shop = await startShop();
});
afterAll(() => shop.close());

const names = ['gateway', 'product', 'cart'] as const;
const service = (name: (typeof names)[number]): Client => (name === 'gateway' ? shop : shop[name]);

it.each(names)('the %s service passes the whole graphql-http audit', async (name) => {
  const results = await auditServer({ url: `${service(name).url}/graphql` });
  expect(results.filter(({ status }) => status !== 'ok').map((result) => result.name)).toEqual([]);
});

it('Apollo Client sends a persisted query in full only once', async () => {
  const methods: unknown[] = [];
  const link = new PersistedQueryLink({
    sha256: (query) => createHash('sha256').update(query).digest('hex'),
    useGETForHashedQueries: true,
  }).concat(
    new HttpLink({
      uri: `${shop.url}/graphql`,
      fetch(url, init) {
        methods.push(init?.method);
        return fetch(url, init);
      },
    }),
  );
  const client = new ApolloClient({ link, cache: new InMemoryCache() });
  const query = gql('{ cart(id: 1) { subTotal } }');

  for (let round = 0; round < 2; round++) {
    const { data } = await client.query({ query, fetchPolicy: 'no-cache' });
    expect(data).toMatchObject({ cart: { subTotal: 79.96 } });
  }
  expect(methods).toEqual(['GET', 'POST', 'GET']);
});

describe.skipIf(!hasChromium)('GraphiQL', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  it.each(names)('of the %s service loads from it alone, on a query that works', async (name) => {
    const { url } = service(name);
    const page = await browser.newPage();
    const problems: string[] = [];
    page.on('request', (request) => {
      if (!request.url().startsWith(url) && !request.url().startsWith('data:'))
        problems.push(request.url());
    });
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));

    await page.goto(`${url}/graphql`);
    await page.locator('.graphiql-query-editor .CodeMirror').waitFor();
    await page.locator('.graphiql-execute-button').click();
    const result = page.locator('.result-window', { hasText: '"data"' });
    expect(await result.innerText()).not.toContain('"errors"');
    expect(problems).toEqual([]);
    await page.close();
  });
});
