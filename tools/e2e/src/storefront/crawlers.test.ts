import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buildGateway, readGatewaySettings } from '@pannier/gateway';
import { SaxesParser } from 'saxes';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { Merchant } from '../carts/testing/index.js';
import { createScratchFolder, fillCatalog, openTenant, startShop } from '../harness/index.js';
import { visit } from './shopping.js';

const shop = await startShop({ env: { PANNIER_DEMO: '0' } });
afterAll(() => shop.close());

/** Gives the root's name and each `<loc>`, and throws for XML that is not well formed. */
async function readSitemap(path: string, headers = {}): Promise<{ root: string; urls: string[] }> {
  const page = await visit(shop, path, headers);
  expect(page.headers.get('content-type')).toBe('application/xml; charset=utf-8');
  const parser = new SaxesParser({ xmlns: true });
  const tags: string[] = [];
  const urls: string[] = [];
  parser.on('opentag', ({ local, uri }) => {
    tags.push(uri === 'http://www.sitemaps.org/schemas/sitemap/0.9' ? local : 'foreign');
  });
  parser.on('text', (text) => void (text.trim() && tags.at(-1) === 'loc' && urls.push(text)));
  parser.write(page.html).close();
  return { root: tags[0], urls };
}

it("lists a small shop's visible products and filled categories, at its own domain", async () => {
  const tea = await openTenant(shop, 'tea', { domains: ['tea.example'] });
  const read = () => readSitemap('/sitemap.xml', tea.headers);
  expect(await read()).toEqual({ root: 'urlset', urls: ['https://tea.example/'] });

  const merchant = new Merchant(tea, tea.admin);
  const ids = [];
  for (const name of ['Tea', 'Tea > Green', 'Tea > Secret', 'Empty']) {
    ids.push(await merchant.set('Category', { name }));
  }
  await merchant.list({}, { handle: `茶&<"50%+`, categoryIds: [ids[1]] });
  await merchant.list({}, { hidden: true, categoryIds: [ids[2]] });
  const paths = [
    '/',
    `/?category=${ids[0]}`,
    `/?category=${ids[1]}`,
    '/products/%E8%8C%B6%26%3C%2250%25%2B',
  ];
  expect((await read()).urls).toEqual(paths.map((path) => `https://tea.example${path}`));

  const robots = await visit(shop, '/robots.txt', tea.headers);
  expect(robots.headers.get('content-type')).toBe('text/plain; charset=utf-8');
  expect(robots.html).toMatch(
    /^User-agent: \*\n.*\nSitemap: https:\/\/tea.example\/sitemap.xml\n$/s,
  );
});

it('lists each visible product of a large shop once, in parts', async () => {
  await fillCatalog(shop.database, 5100);
  await shop.database.query(`update product.products set hidden = true where id ~ '^p\\d*00$'`);
  const index = await readSitemap('/sitemap.xml');
  const paths = [1, 2, 3].map((part) => `/sitemap-${part}.xml`);
  expect(index).toEqual({ root: 'sitemapindex', urls: paths.map((path) => shop.url + path) });

  const urls = [];
  for (const path of paths) urls.push(...(await readSitemap(path)).urls);
  const numbers = Array.from({ length: 5100 }, (_, n) => n + 1).filter((n) => n % 100);
  expect(urls.slice(11)).toEqual(numbers.map((n) => `${shop.url}/products/toy-${n}`));
});

it.each(['0', '999999999', '99999999999', 'news'])('has no part %s', async (part) => {
  expect((await visit(shop, `/sitemap-${part}.xml`)).status).toBe(404);
});

it("gives way to a shop's own pages with the same routes", async () => {
  const folder = await createScratchFolder();
  onTestFinished(() => folder.remove());
  await writeFile(join(folder.path, 'a.liquid'), '{% route "/robots.txt" %}Mine');
  await writeFile(join(folder.path, 'b.liquid'), '{% route "/sitemap.xml" %}Mine');
  const gateway = await buildGateway(
    readGatewaySettings({ ...shop.env, PANNIER_PAGES_DIR: folder.path }),
  );
  onTestFinished(() => gateway.close());
  for (const url of ['/robots.txt', '/sitemap.xml']) {
    expect((await gateway.inject({ url })).body).toBe('Mine');
  }
});
