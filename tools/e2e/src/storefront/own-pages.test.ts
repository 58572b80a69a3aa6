import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildGateway, readGatewaySettings } from '@pannier/gateway';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { DEMO_PRODUCT_IDS, type Shop, startShop, testToken } from '../harness/index.js';
import { saveProduct, visit } from './shopping.js';

const PANNIER_PAGES_DIR = fileURLToPath(new URL('fixtures/pages', import.meta.url));

let shop: Shop;
beforeAll(async () => {
  shop = await startShop({
    env: { PANNIER_PAGES_DIR, PANNIER_CURRENCY: 'KWD', PANNIER_SHOP_NAME: 'Souk' },
  });
});
afterAll(() => shop.close());

describe("a shop's own templates", () => {
  it('take variables from the route and the query string, and run as the visitor', async () => {
    await saveProduct(shop, { title: 'Prototype', hidden: true, skus: [{ price: '0.125' }] });
    const path = '/offers/PRICE_ASC?first=1&hidden=true';
    const authorization = `Bearer ${await testToken({ admin: true })}`;

    const { html, data } = await visit(shop, path, { authorization });
    expect(data).toEqual({ products: { nodes: [{ title: 'Prototype', price: 0.125 }] } });
    expect(html).toContain('<title>Offers · Souk</title>');
    expect(html).toContain('Prototype: KWD\u00a00.125');
    expect((await visit(shop, path)).status).toBe(401);
  });

  it('replace built-in ones by route and by name, and leave the rest', async () => {
    expect((await visit(shop, `/p/${DEMO_PRODUCT_IDS[0]}`)).html).toContain('Our own Wooden');
    expect((await visit(shop, '/p/nothing')).html).toContain('Souk has no such page');
    expect((await visit(shop, '/')).html).toContain('Welcome to Souk');
    expect((await visit(shop, '/assets/theme.css')).html).toContain('rebeccapurple');
    expect((await visit(shop, '/assets/base.css')).status).toBe(200);
    expect((await visit(shop, '/assets/..%2fitem.liquid')).html).not.toContain('{% route');
  });

  it('are under the limits of the API', async () => {
    shop.product.proxy.requests.length = 0;
    const { status, html } = await visit(shop, '/costly');
    expect(status).toBe(400);
    expect(html).toMatch(/cost/i);
    expect(shop.product.proxy.requests.filter(({ body }) => body.includes('skus'))).toEqual([]);
  });

  it('count against the rate limit, which assets do not', async () => {
    const gateway = await buildGateway(
      readGatewaySettings({ ...shop.env, PANNIER_RATE_LIMIT: '1' }),
    );
    onTestFinished(() => gateway.close());
    await gateway.inject('/cart');
    const answers = await Promise.all(Array.from({ length: 30 }, () => gateway.inject('/cart')));
    const refused = answers.find(({ statusCode }) => statusCode === 429);
    expect(refused?.body).toContain('Too many requests · Souk');
    expect(refused?.headers['retry-after']).toBeDefined();
    expect((await gateway.inject('/assets/base.css')).statusCode).toBe(200);
  });

  it('give an error page that hides the cause when they fail to render', async () => {
    const { status, html } = await visit(shop, '/faulty');
    expect(status).toBe(500);
    expect(html).toContain('Something went wrong');
    expect(html).not.toMatch(/no such currency|faulty\.liquid/);
  });

  it.each([
    ['bad.liquid', '{% route "/graphql" %}', /bad.liquid .* "\/graphql" cannot be served/],
    [
      'card.liquid',
      '{% query %}fragment ProductCard on Product { colour }{% endquery %}',
      /card.liquid:1 .* "colour"/,
    ],
  ])('stop the start when %s is faulty', async (name, text, message) => {
    const folder = await mkdtemp(join(tmpdir(), 'pannier-pages-'));
    onTestFinished(() => rm(folder, { recursive: true }));
    await writeFile(join(folder, name), text);
    const settings = readGatewaySettings({ ...shop.env, PANNIER_PAGES_DIR: folder });
    await expect(buildGateway(settings)).rejects.toThrow(message);
  });
});
