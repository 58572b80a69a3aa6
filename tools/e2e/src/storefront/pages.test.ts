import { eventually } from '@pannier/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { DEMO_PRODUCT_IDS, type Shop, startShop, testToken } from '../harness/index.js';
import { asAdmin, fillCart, placeOrder, saveProduct, visit } from './shopping.js';

const [TRAIN] = DEMO_PRODUCT_IDS;

let shop: Shop;
beforeAll(async () => {
  shop = await startShop({ env: { PANNIER_SHOP_NAME: 'Toys & Co' } });
});
afterAll(() => shop.close());

function findLink(html: string, rel: string): string | undefined {
  return new RegExp(`rel="${rel}" href="(.*?)"`).exec(html)?.[1]?.replaceAll('&amp;', '&');
}

describe('the built-in pages', () => {
  it('arrive rendered, with their data and a strict policy', async () => {
    const { status, headers, html, data } = await visit(shop, `/p/${TRAIN}`);
    expect(status).toBe(200);
    expect(html).toMatch(/^<!doctype html>/);
    expect(html).toContain('<title>Wooden Steam Train · Toys &amp; Co</title>');
    expect(html).toContain('$26.99');
    expect(data).toMatchObject({ product: { id: TRAIN, skus: [{ price: 26.99 }] } });
    expect(headers.get('content-security-policy')?.replace(/sha256-[^']+/, 'hash')).toBe(
      "default-src 'self'; img-src 'self' https: http: data:; object-src 'none'; base-uri 'none'; " +
        "form-action 'self'; frame-ancestors 'none'; script-src 'self' 'hash'",
    );
    expect(headers.get('cache-control')).toBe('no-cache');
  });

  it('describe a product to crawlers, alike under its handle and its id', async () => {
    const handle = `100%-${'茶'.repeat(250)}`;
    const { id, skus } = await saveProduct(shop, {
      title: 'Tea',
      handle,
      description: '<p>Gr<b>een</b> &amp; "hot"</p><p>Loose</p>',
      images: ['/demo/duck.svg'],
      skus: [
        { code: 'A', price: '1234567.89' },
        { price: 2, stock: 0 },
        { price: 3, stock: 0, sellsPastZero: true },
      ],
    });
    const url = `${shop.url}/products/${encodeURIComponent(handle)}`;
    const { html } = await visit(shop, url.slice(shop.url.length));
    expect((await visit(shop, `/p/${id}`)).html).toBe(html);
    expect(findLink(html, 'canonical')).toBe(url);
    expect(html).toContain('name="description" content="Green &amp; &#34;hot&#34; Loose"');
    expect(html).toContain(`"og:image" content="${shop.url}/demo/duck.svg"`);
    expect(html).not.toContain('noindex');
    expect(JSON.parse(/ld\+json">(.*?)<\/script>/s.exec(html)![1]!)).toMatchObject({
      '@type': 'Product',
      description: 'Green & "hot" Loose',
      offers: [
        { sku: 'A', price: '1234567.89', priceCurrency: 'USD', url: `${url}?sku=${skus[0]?.id}` },
        { availability: 'https://schema.org/OutOfStock' },
        { availability: 'https://schema.org/BackOrder' },
      ],
    });
  });

  it('offer no category that has nothing to show', async () => {
    await asAdmin(shop, 'mutation { saveCategory(input: { name: "Bare shelf" }) { id } }', {});
    const { html } = await visit(shop, '/');
    expect(html).toContain('>Outdoors</a>');
    expect(html).not.toContain('>Bare shelf</a>');
  });

  it('page forward and back, and keep the sort', async () => {
    const pages = [await visit(shop, '/?sort=PRICE_DESC&first=7')];
    for (let next; (next = findLink(pages.at(-1)!.html, 'next'));) {
      pages.push(await visit(shop, next));
    }
    const prices = pages
      .flatMap(({ data }) => (data as { products: { nodes: { price: number }[] } }).products.nodes)
      .map(({ price }) => price);
    expect(pages[0]?.data).toMatchObject({ products: { totalCount: prices.length } });
    expect(prices).toEqual(prices.toSorted((a, b) => b - a));
    expect(pages.at(-1)?.html).toContain(`Page ${pages.length} of ${pages.length}`);

    let page = pages.pop()!;
    for (const earlier of pages.reverse()) {
      page = await visit(shop, findLink(page.html, 'prev')!);
      expect(page.data).toEqual(earlier.data);
    }
  });

  it.each([
    ['/nowhere', 404],
    ['/p/nothing', 404],
    ['/products/nothing', 404],
    ['/orders/nothing', 404],
    ['/orders/1001', 404],
    ['/orders', 200],
    ['/orders?order1=1001&after=nonsense', 200],
    ['/?category=nothing', 404],
    ['/?sort=SIDEWAYS', 400],
    ['/?after=nonsense', 400],
    ['/?first=251', 400],
    ['/?search=%00', 400],
    ['/?search=&category=&page=x&back=,&back=y', 200],
    ['/?first=0', 200],
    [`/p/${TRAIN}?sku=nothing&id=other`, 200],
    ['/cart', 200],
    ['/cart?cartId=nothing', 200],
  ])('answer %s with a page and the status %d', async (path, status) => {
    const page = await visit(shop, path);
    expect(page.status).toBe(status);
    expect(page.html).toContain('Toys &amp; Co');
    expect(page.html).toMatch(/name="description" content="[^"]/);
    if (status !== 200 || /^\/(cart|orders)/.test(path)) expect(page.html).toContain('noindex');
  });

  it('keep a cart and an order out of caches and referrers', async () => {
    const cart = await visit(shop, '/cart', { cookie: `pannier_cartId=${await fillCart(shop)}` });
    const order = await visit(shop, `/orders/${await placeOrder(shop)}`);
    for (const { html, headers } of [cart, order]) {
      expect(html).toContain('$53.98');
      expect(headers.get('cache-control')).toBe('private, no-store');
      expect(headers.get('referrer-policy')).toBe('no-referrer');
    }
  });

  it('run as the visitor, whose token is in a header or a cookie', async () => {
    const token = await testToken({ sub: 'ada' });
    const path = `/orders/${await placeOrder(shop, token)}`;
    expect((await visit(shop, path, { authorization: `Bearer ${token}` })).status).toBe(200);
    expect((await visit(shop, path, { cookie: `pannier_token=${token}` })).status).toBe(200);

    const stranger = { cookie: `pannier_token=${await testToken({ sub: 'eve' })}` };
    for (const { status, html } of [await visit(shop, path), await visit(shop, path, stranger)]) {
      expect([401, 403, 404]).toContain(status);
      expect(html).not.toContain('Mill Lane');
    }
    expect((await visit(shop, '/', stranger)).headers.get('cache-control')).toContain('no-store');
  });

  it("list a browser's orders and a customer's own, and pass over those of others", async () => {
    const [token, other] = [await testToken({ sub: 'bea' }), await testToken({ sub: 'cy' })];
    const [guests, own, remembered, others] = [
      await placeOrder(shop),
      await placeOrder(shop, token),
      await placeOrder(shop, token),
      await placeOrder(shop, other),
    ];
    const cookie = [others, 'nothing', remembered, guests]
      .map((id, index) => `pannier_order${index + 1}=${id}`)
      .join('; ');
    async function list(headers: Record<string, string>): Promise<unknown[]> {
      const page = await visit(shop, '/orders', headers);
      expect(page.headers.get('cache-control')).toBe('private, no-store');
      return Array.from(page.html.matchAll(/href="\/orders\/(.*?)"/g), ([, id]) => id);
    }

    expect(await list({ cookie })).toEqual([guests]);
    expect(await list({ cookie: `${cookie}; pannier_token=${token}` })).toEqual([
      remembered,
      own,
      guests,
    ]);
  });

  it('refuse an expired token, and drop its cookie', async () => {
    const token = await testToken({ expiresInSeconds: -600 });
    const { status, headers } = await visit(shop, '/', { cookie: `pannier_token=${token}` });
    expect(status).toBe(401);
    expect(headers.get('set-cookie')).toMatch(/^pannier_token=;/);
  });
});

describe('while a subgraph is down', () => {
  async function stop(name: 'product' | 'cart'): Promise<void> {
    await shop[name].stop();
    onTestFinished(async () => {
      await shop[name].restart();
      await eventually(async () => {
        expect((await visit(shop, '/cart?cartId=1')).html).toContain('Steam Train');
      });
    });
  }

  it('the catalog does without carts', async () => {
    await stop('cart');
    expect((await visit(shop, '/')).status).toBe(200);
    expect((await visit(shop, '/orders')).status).toBe(503);
    const { status, html, headers } = await visit(shop, '/cart?cartId=1');
    expect(status).toBe(503);
    expect(html).toContain('Temporarily unavailable');
    expect(html).not.toContain('127.0.0.1');
    expect(headers.get('cache-control')).toContain('no-store');
  });

  it('a cart and an order do without products, and no product is said to be gone', async () => {
    const orderPath = `/orders/${await placeOrder(shop)}`;
    await visit(shop, '/');
    await stop('product');
    expect((await visit(shop, '/')).status).toBe(503);
    expect((await visit(shop, `/p/${TRAIN}`)).status).toBe(503);
    expect((await visit(shop, orderPath)).html).toContain('Wooden Steam Train');

    const { html } = await visit(shop, '/cart?cartId=1');
    expect(html).toContain('$79.96');
    expect(html).toContain('Product details cannot be loaded');
    expect(html).not.toContain('no longer');
  });
});
