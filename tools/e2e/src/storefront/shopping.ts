import type { BrowserContext, Browser, BrowserContextOptions, Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { DEMO_PRODUCT_IDS, type Shop, testToken } from '../harness/index.js';

export interface SavedProduct {
  id: string;
  skus: { id: string }[];
}

export interface Visit {
  status: number;
  headers: Headers;
  html: string;
  /** The page's `window.DATA`. */
  data: unknown;
}

/** What to type at checkout, by the label of each field. */
export const RECIPIENT = {
  'E-mail': 'ada@example.com',
  Name: 'Ada Lovelace',
  'Street address': '1 Mill Lane',
  City: 'Albany',
  'State or province': 'New York',
  'Postal code': '12207',
};

export function shows(page: Page, selector: string, text: string): Promise<void> {
  return page.locator(selector, { hasText: text }).waitFor();
}

/** Fills the checkout form for an address in Germany, with `text` wherever any will do. */
export async function fillCheckout(page: Page, text: string): Promise<void> {
  await page.getByLabel('E-mail').fill(RECIPIENT['E-mail']);
  await page.getByLabel('Country').selectOption('Germany');
  for (const label of ['Name', 'Street address', 'City']) {
    await page.getByLabel(label, { exact: true }).fill(text);
  }
  await page.getByLabel('Postal code').fill('10115');
}

/** Gets a page as a browser without scripts would. */
export async function visit(
  shop: Shop,
  path: string,
  headers: Record<string, string> = {},
): Promise<Visit> {
  const response = await fetch(shop.url + path, { headers });
  const html = await response.text();
  const [, json = 'null'] = /window\.DATA = (.*?);<\/script>/.exec(html) ?? [];
  return { status: response.status, headers: response.headers, html, data: JSON.parse(json) };
}

/** A new visitor's browser. The test fails on an uncaught error or a breach of the policy. */
export async function openBrowser(
  browser: Browser,
  shop: Shop,
  options?: BrowserContextOptions,
): Promise<BrowserContext> {
  const context = await browser.newContext({ baseURL: shop.url, ...options });
  await context.route(
    ({ hostname }) => !/^127\.0\.0\.1$|\.(localhost|test)$/.test(hostname),
    (route) => route.abort(),
  );
  const faults: string[] = [];
  context.on('weberror', (error) => faults.push(error.error().message));
  context.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) faults.push(message.text());
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  return context;
}

export async function asAdmin<Data>(
  shop: Shop,
  query: string,
  variables: Record<string, unknown>,
): Promise<Data> {
  return shop.data<Data>(query, variables, { token: await testToken({ admin: true }) });
}

export async function saveProduct(shop: Shop, input: object): Promise<SavedProduct> {
  const { saved } = await asAdmin<{ saved: SavedProduct }>(
    shop,
    'mutation ($input: ProductInput!) { saved: saveProduct(input: $input) { id skus { id } } }',
    { input },
  );
  return saved;
}

export async function fillCart(
  shop: Shop,
  { productIds = [DEMO_PRODUCT_IDS[0]], token }: { productIds?: string[]; token?: string } = {},
): Promise<string> {
  const { cart } = await shop.data<{ cart: { id: string } }>(
    'mutation { cart: createCart { id } }',
    {},
    { token },
  );
  for (const productId of productIds) {
    await shop.data(
      `mutation ($id: ID!, $productId: ID!) {
        addProductToCart(cartId: $id, productId: $productId, quantity: 2) { id }
      }`,
      { id: cart.id, productId },
      { token },
    );
  }
  return cart.id;
}

export async function placeOrder(shop: Shop, token?: string): Promise<string> {
  const { order } = await shop.data<{ order: { id: string } }>(
    'mutation ($input: CheckoutInput!) { order: checkout(input: $input) { id } }',
    { input: { cartId: await fillCart(shop, { token }), userName: 'Ada', address: '1 Mill Lane' } },
    { token },
  );
  return order.id;
}
