import { hasChromium, launchChromium } from '@pannier/testing';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Merchant, times } from '../carts/testing/index.js';
import { openTenant, startShop } from '../harness/index.js';
import { DESKTOP, expectAccessible, PHONE } from './accessibility.js';
import { openBrowser, visit } from './shopping.js';

const shop = await startShop({ env: { PANNIER_DEMO: '0' } });
afterAll(() => shop.close());

const merchant = await Merchant.of(shop);
const ids: Record<string, string> = {};
for (const name of ['Toys', 'Toys > Wood', 'Toys > Wood > Beech', 'Toys > Tin', 'Books']) {
  ids[name] = await merchant.set('Category', { name });
}
const SCALE = 'Scale: \\ size';
for (const [title, category, price, stock, scale] of [
  ['Set 10', 'Toys > Wood > Beech', 30, 5, '1:12'],
  ['Set 2', 'Toys > Wood', 20.5, 5, '1:24'],
  ['Set 1', 'Toys > Wood', 10, 0, '1:24'],
  ['Atlas', 'Books', 5, 5, '1:1000'],
  ['Robot', 'Toys > Tin', 40, 5, '1:12'],
] as const) {
  const description = title === 'Atlas' ? 'Where each robot lives.' : null;
  await merchant.list(
    { price, stock, options: [{ key: SCALE, value: scale }] },
    { title, description, handle: `${title.replace(' ', '-')}-é`, categoryIds: [ids[category]] },
  );
}

const titlesAt = async (path: string) =>
  (await visit(shop, path)).data.products.nodes.map(({ title }) => title);

it('puts the best match first, and keeps the addresses of earlier sorts', async () => {
  expect(await titlesAt('/')).toEqual(['Set 10', 'Set 2', 'Set 1', 'Atlas', 'Robot']);
  expect(await titlesAt('/?search=robot')).toEqual(['Robot', 'Atlas']);
  expect((await titlesAt('/?sort=TITLE')).slice(2)).toEqual(['Set 1', 'Set 2', 'Set 10']);
});

it('describes a category and names it as canonical, but keeps a search out of indexes', async () => {
  const path = `/?category=${ids['Toys > Wood']}`;
  const { html } = await visit(shop, `${path}&sort=NEWEST&minPrice=&utm_source=mail`);
  expect(html).toContain(`<link rel="canonical" href="${shop.url}${path}">`);
  expect(html).toMatch(/name="description" content="Toys &gt; Wood at .*: 3 products/);
  expect(html).not.toContain('noindex');
  expect((await visit(shop, '/?search=set')).html).toContain('noindex');
});

it('offers the commonest values of an option that has many, and the chosen ones', async () => {
  const tenant = await openTenant(shop, 'beads');
  const owner = new Merchant(tenant, tenant.admin);
  const skus = times(60, (n) => ({ options: [{ key: 'Shade', value: String(n) }] }));
  await owner.listVariants(skus);
  await owner.list(skus[59]);
  const { html } = await visit(shop, '/?option=Shade:55&option=Shade:x', tenant.headers);
  const offered = Array.from(html.matchAll(/value="Shade:(\w+)"/g), ([, value]) => value);
  expect(offered).toEqual(['59', ...times(49, String), '55', 'x']);
});

it.each(['option=Size', 'minPrice=cheap', 'available=perhaps'])('refuses %s', async (query) => {
  const { status, html } = await visit(shop, `/?${query}`);
  expect([status, html]).toEqual([400, expect.stringContaining('missing or mistyped')]);
});

it("gives crawlers a SKU's picture, and no empty list of pictures", async () => {
  const tenant = await openTenant(shop, 'cars');
  const owner = new Merchant(tenant, tenant.admin);
  await owner.list({ image: 'https://pictures.invalid/red.png' }, { handle: 'red' });
  expect((await visit(shop, '/products/red', tenant.headers)).html).toMatch(
    /"image": \["[^"]+red.png"\]/,
  );
  expect((await visit(shop, '/products/Atlas-é')).html).not.toContain('"image": [');
});

describe.skipIf(!hasChromium)('in a browser', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  const expectTitles = (page: Page, ...titles: string[]) =>
    expect
      .poll(() => page.locator('.card h2').allTextContents(), { timeout: 5000 })
      .toEqual(titles);

  it.each(
    [PHONE, DESKTOP].flatMap((viewport) =>
      [true, false].map((javaScriptEnabled) => ({ viewport, javaScriptEnabled })),
    ),
  )('is browsed and filtered at $viewport.width, scripts: $javaScriptEnabled', async (options) => {
    const page = await (await openBrowser(browser, shop, options)).newPage();
    async function follow(navigation: string, name: string): Promise<void> {
      const link = page.getByRole('navigation', { name: navigation }).getByRole('link', { name });
      await Promise.all([page.waitForEvent('load'), link.click()]);
    }
    const openFilters = () =>
      options.viewport === PHONE && page.locator('.filters summary').click();
    const apply = () =>
      Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Apply' }).click()]);

    await page.goto('/');
    await expectAccessible(page);
    await follow('Categories', 'Toys');
    await expectTitles(page, 'Set 10', 'Set 2', 'Set 1', 'Robot');
    await follow('Categories', 'Wood');
    await follow('Categories', 'Beech');
    expect(await page.locator('li li li a[aria-current]').textContent()).toBe('Beech');
    await follow('Breadcrumb', 'Wood');
    await page.getByText('Sort:').click();
    await follow('Sort', 'Name');
    await expectTitles(page, 'Set 1', 'Set 2', 'Set 10');

    await openFilters();
    await page.getByRole('checkbox', { name: '1:24 2' }).check();
    await page.getByRole('checkbox', { name: '1:12 1' }).check();
    await page.getByLabel('In stock').check();
    await apply();
    await expectTitles(page, 'Set 2', 'Set 10');

    await openFilters();
    await page.getByLabel('Price up to').fill('20.49');
    await apply();
    await page.getByRole('heading', { name: 'Nothing matches these filters' }).waitFor();
    await openFilters();
    await expectAccessible(page);
    await page.getByRole('checkbox', { name: '1:12 0', checked: true }).uncheck();
    await page.getByLabel('Price up to').fill('');
    await apply();
    await expectTitles(page, 'Set 2');

    await page.locator('.card a').click();
    await page.getByRole('heading', { level: 1, name: 'Set 2' }).waitFor();
    expect(page.url()).toBe(`${shop.url}/products/Set-2-%C3%A9`);
  });

  it('keeps the open category and "Apply" in view, however long the lists', async () => {
    const categoryIds = await Promise.all(
      times(20, (n) => merchant.set('Category', { name: `Zone ${n + 10}` })),
    );
    const options = times(10, (n) => ({ key: `Key ${n}`, value: 'x' }));
    await merchant.list({ options }, { categoryIds });
    const page = await (await openBrowser(browser, shop, { viewport: DESKTOP })).newPage();
    await page.goto(`/?category=${categoryIds.at(-1)}`);
    for (const selector of ['.tree [aria-current]', '.apply button']) {
      expect((await page.locator(selector).boundingBox())?.y).toBeLessThan(DESKTOP.height);
    }
  });
});
