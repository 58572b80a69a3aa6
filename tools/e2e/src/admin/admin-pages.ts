import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

interface Visit extends BrowserContextOptions {
  token: string;
  /** The handle of a shop other than the host's. */
  shop?: string;
}

/**
 * Signs in by link, in a browser of its own. The test fails if a script throws, if the content
 * security policy has to step in, or if a page asks another origin for anything.
 */
export async function openAdmin(
  browser: Browser,
  gatewayUrl: string,
  { token, shop, ...options }: Visit,
): Promise<Page> {
  const context = await browser.newContext({ baseURL: gatewayUrl, locale: 'en-US', ...options });
  const faults: string[] = [];
  context.on('weberror', (error) => faults.push(error.error().message));
  context.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) faults.push(message.text());
  });
  await context.route(
    (url) => url.origin !== gatewayUrl,
    (route) => (faults.push(route.request().url()), route.abort()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(`/admin/${shop ? `?shop=${shop}` : ''}#token=${token}`);
  await heading(page, 'Home').waitFor();
  return page;
}

export const heading = (page: Page, name: string): Locator =>
  page.getByRole('heading', { name, exact: true });

export const button = (within: Page | Locator, name: string): Locator =>
  within.getByRole('button', { name, exact: true });

/** Follows links by their names, one after the other. */
export async function follow(page: Page, ...names: string[]): Promise<void> {
  for (const name of names) await page.getByRole('link', { name, exact: true }).click();
}
