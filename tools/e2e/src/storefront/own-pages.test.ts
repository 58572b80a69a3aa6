import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildGateway, readGatewaySettings } from '@pannier/gateway';
import { hasChromium, launchChromium, listenOnLoopback } from '@pannier/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { DEMO_PRODUCT_IDS, openTenant, type Shop, startShop, testToken } from '../harness/index.js';
import { placeOrder, saveProduct, shows, visit } from './shopping.js';

const PANNIER_PAGES_DIR = fileURLToPath(new URL('fixtures/pages', import.meta.url));

let shop: Shop;
beforeAll(async () => {
  shop = await startShop({
    env: {
      PANNIER_PAGES_DIR,
      PANNIER_CURRENCY: 'KWD',
      PANNIER_SHOP_NAME: 'Souk',
      PANNIER_TEST_PAYMENTS: '0',
    },
  });
});
afterAll(() => shop.close());

/** A second gateway, whose own templates are these files. */
async function buildWith(files: Record<string, string>, env = {}): ReturnType<typeof buildGateway> {
  const folder = await mkdtemp(join(tmpdir(), 'pannier-pages-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
  const gateway = await buildGateway(
    readGatewaySettings({ ...shop.env, ...env, PANNIER_PAGES_DIR: folder }),
  );
  onTestFinished(() => gateway.close());
  return gateway;
}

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
    expect((await visit(shop, '/products/wooden-steam-train')).html).toContain('Our own Wooden');
    expect((await visit(shop, '/p/nothing')).html).toContain('Souk has no such page');
    expect((await visit(shop, '/')).html).toContain('Welcome to Souk');
    expect((await visit(shop, '/assets/theme.css')).html).toContain('rebeccapurple');
    expect((await visit(shop, '/assets/base.css')).status).toBe(200);
    expect((await visit(shop, '/assets/..%2fitem.liquid')).html).not.toContain('{% route');
  });

  it('keep /products/:id, and then links lead to products by id', async () => {
    const gateway = await buildWith({ 'own.liquid': '{% route "/products/:id" %}Ours' });
    expect((await gateway.inject('/products/wooden-steam-train')).body).toContain('Ours');
    const { body } = await gateway.inject('/cart?cartId=1');
    expect(body).toContain(`href="/p/${DEMO_PRODUCT_IDS[0]}?`);
  });

  it('leave an order page that offers no button where nothing takes payments', async () => {
    const { html } = await visit(shop, `/orders/${await placeOrder(shop)}`);
    expect(html).toContain('The shop will tell you how to pay.');
    expect(html).not.toContain('id="pay"');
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
    await expect(buildWith({ [name]: text })).rejects.toThrow(message);
  });

  it('have the content type of their tag or their extension, and escape to suit it', async () => {
    const gateway = await buildWith({
      'map.liquid': '{% route "/map.xml" %}\n<a>{% render "said" %}</a>',
      'said.liquid': '{{ request.params.q }}',
      'note.liquid': '{% route "/note.txt" %}{{ request.params.q }}',
      'feed.liquid': `{% route "/feed" %}{% content_type "application/feed+json" %}
        ["{{ request.params.q }}", {{ request.params.q | json }}, {{ request.params.no | json }}]`,
      'page.liquid': '{% route "/page.xml" %}{% content_type "text/html" %}',
    });
    const q = '<"a"\v&\\>';
    async function get(url: string): Promise<[unknown, string]> {
      const { headers, body } = await gateway.inject({ url, query: { q } });
      return [String(headers['content-type']).replace('; charset=utf-8', ''), body];
    }

    expect(await get('/map.xml')).toEqual(['application/xml', '<a>&lt;&#34;a&#34;&amp;\\&gt;</a>']);
    expect(await get('/note.txt')).toEqual(['text/plain', q]);
    expect(await get('/page.xml')).toEqual(['text/html', expect.stringContaining('window.DATA')]);
    const [type, feed] = await get('/feed');
    expect([type, JSON.parse(feed)]).toEqual(['application/feed+json', [q, q, null]]);
  });

  it("know the shop's origin, which is the request's only if none is configured", async () => {
    const files = { 'a.liquid': '{% route "/a.txt" %}{{ "/b" | absolute_url }}' };
    const local = await buildWith(files);
    const hosted = await buildWith(files, { PANNIER_PUBLIC_URL: 'https://souk.example' });
    await openTenant(shop, 'tea', { domains: ['tea.example', 'www.tea.example'] });
    const at = async (gateway: typeof local, host: string) =>
      (await gateway.inject({ url: '/a.txt', headers: { host } })).body;

    expect(await at(local, 'other.example:81')).toBe('http://other.example:81/b');
    expect(await at(hosted, 'other.example:81')).toBe('https://souk.example/b');
    expect(await at(local, 'www.tea.example')).toBe('https://tea.example/b');
  });

  it('allow origins from a page, a layout or a partial, for the pages that render them', async () => {
    const gateway = await buildWith({
      'layout.liquid': '{% allow font: "https://*.fonts.test" %}{% block content %}{% endblock %}',
      'chat.liquid': '{% allow connect: "wss://chat.test:8443", connect: "https://chat.test" %}',
      'help.liquid': `{% route "/help" %}{% layout "layout" %}{% allow form: "https://desk.test" %}
        {% block content %}{% render "chat" %}{% render "chat" %}{% endblock %}`,
    });
    const widened = async (path: string) =>
      String((await gateway.inject(path)).headers['content-security-policy'])
        .split('; ')
        .filter((directive) => directive.includes('.test'));

    const font = "font-src 'self' https://*.fonts.test";
    expect(await widened('/help')).toEqual([
      "form-action 'self' https://desk.test",
      font,
      "connect-src 'self' wss://chat.test:8443 https://chat.test",
    ]);
    for (const path of ['/', '/nowhere', '/?first=x']) expect(await widened(path)).toEqual([font]);
  });

  it.skipIf(!hasChromium)('reach another origin in Chromium only once they allow it', async () => {
    const reached: string[] = [];
    const server = createServer(({ url = '' }, response) => {
      reached.push(url);
      response.setHeader('content-type', url === '/script' ? 'text/javascript' : 'text/html');
      response.end(url === '/script' ? '' : '<link rel="icon" href="data:,"><h1>Elsewhere</h1>');
    });
    const other = `http://127.0.0.1:${await listenOnLoopback(server)}`;
    onTestFinished(() => void server.close());
    const kinds = ['connect', 'form', 'frame', 'script'];
    const [browser, gateway] = await Promise.all([
      launchChromium(),
      buildWith({
        'widget.liquid': `{% route "/widget" %}
          {% if request.params.allow %}
            {% allow ${kinds.map((kind) => `${kind}: "${other}"`).join(', ')} %}
          {% endif %}
          <script src="${other}/script"></script><iframe src="${other}/frame"></iframe>
          <form method="post" action="${other}/form"></form>`,
      }),
    ]);
    onTestFinished(() => browser.close());
    const url = await gateway.listen({ host: '127.0.0.1', port: 0 });
    const page = await browser.newPage();
    async function use(path: string): Promise<void> {
      await page.goto(url + path);
      await page.evaluate(`fetch('${other}/connect', { mode: 'no-cors' })
        .catch(() => {}).then(() => document.forms[0].submit())`);
    }

    const refusal = page.waitForEvent('console', (line) => line.text().includes('form-action'));
    await use('/widget');
    await refusal;
    expect(reached).toEqual([]);

    await use('/widget?allow=1');
    await shows(page, 'h1', 'Elsewhere');
    expect(reached.sort()).toEqual(kinds.map((kind) => `/${kind}`));
  });
});
