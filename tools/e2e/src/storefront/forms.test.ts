import { createServer } from 'node:http';
import { hasChromium, launchChromium, listenOnLoopback } from '@pannier/testing';
import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Merchant } from '../carts/testing/index.js';
import { DEMO_PRODUCT_IDS, type Shop, startShop, testToken } from '../harness/index.js';
import { DESKTOP, expectAccessible, PHONE } from './accessibility.js';
import { fillCart, openBrowser, RECIPIENT, saveProduct, shows, visit } from './shopping.js';

const [TRAIN, RINGS] = DEMO_PRODUCT_IDS;

let shop: Shop;
beforeAll(async () => {
  shop = await startShop();
  const sku = (Colour: string, Size: string, price: number, stock: number) => ({
    options: Object.entries({ Colour, Size }).map(([key, value]) => ({ key, value })),
    image: `/demo/car-${Colour.toLowerCase()}.svg`,
    price,
    stock,
  });
  await saveProduct(shop, {
    title: 'Racer',
    handle: 'レーサー',
    images: ['/demo/car-red.svg', '/demo/car-blue.svg'],
    skus: [sku('Red', 'Small', 10, 2), sku('Red', 'Large', 15, 0), sku('Blue', 'Small', 12, 50)],
  });
});
afterAll(() => shop.close());

function post(path: string, fields: Record<string, string>, headers = {}): Promise<Response> {
  const body = new URLSearchParams(fields);
  return fetch(shop.url + path, { method: 'POST', body, headers, redirect: 'manual' });
}

describe('a posted form', () => {
  const addition = { _action: 'add-to-cart', productId: TRAIN };

  it.each([
    [{ 'sec-fetch-site': 'same-origin', origin: 'null' }, 303],
    [{ 'sec-fetch-site': 'same-site', origin: 'null' }, 403],
    [{ 'sec-fetch-site': 'cross-site' }, 403],
    [{ origin: 'null' }, 403],
    [{ origin: 'http://127.0.0.1:1' }, 403],
  ])('with %j gets %d', async (headers, status) => {
    const response = await post('/', addition, headers);
    expect([response.status, response.headers.has('set-cookie')]).toEqual([status, status === 303]);
  });

  it.each([
    [{ _action: 'constructor' }, 400, 'one of: choose-sku'],
    [{ ...addition, quantity: '' }, 400, 'The quantity should be a whole number.'],
    [{ ...addition, note: 'x'.repeat(2_000_000) }, 413, 'too large'],
  ])('is refused in plain words (%#)', async (fields, status, words) => {
    const response = await post(`/p/${TRAIN}`, fields);
    expect([response.status, await response.text()]).toEqual([
      status,
      expect.stringContaining(words),
    ]);
  });

  it('makes one order, however often it is sent', async () => {
    const fields = {
      _action: 'checkout',
      cartId: await fillCart(shop),
      expectedTotal: '53.98',
      email: 'ada@example.com',
      name: 'Ada',
      delivery: 'pickup',
    };
    const answers = await Promise.all([1, 2, 3].map(() => post('/cart', fields)));
    answers.push(await post('/cart', fields));
    const places = new Set(answers.map(({ headers }) => headers.get('location')));
    expect([...places]).toEqual([expect.stringMatching(/^\/orders\//)]);
  });

  it('asks again when a sign-in has moved the lines that it was made for', async () => {
    const cartId = await fillCart(shop);
    const cookie = `pannier_cartId=${cartId}; pannier_token=${await testToken({ sub: 'late' })}`;
    const fields = { _action: 'checkout', cartId, expectedTotal: '53.98', delivery: 'pickup' };
    const html = await (await post('/cart', { ...fields, name: 'Ada' }, { cookie })).text();
    expect(html).toMatch(/2 items.*Your cart has changed/s);
    expect(html).not.toContain('did not fit');
  });

  it('tells of lines that a sign-in left behind', async () => {
    const { id } = await saveProduct(shop, { title: 'Bead', skus: [{ price: 1, stock: 5000 }] });
    const token = await testToken({ sub: 'hoarder' });
    await fillCart(shop, { token, productIds: [id] });
    const added = await post('/', { ...addition, productId: id, quantity: '999' });
    const cookie = `${added.headers.get('set-cookie')?.split(';')[0]}; pannier_token=${token}`;
    expect((await visit(shop, '/cart', { cookie })).html).toContain('did not fit');
  });

  it('falls back to the cheapest rate when the country changes', async () => {
    const rate = { name: 'Sledge', price: 99, countries: ['NO'] };
    const fields = {
      _action: 'set-details',
      cartId: await fillCart(shop),
      shippingRateId: await (await Merchant.of(shop)).set('ShippingRate', rate),
      ...{ name: 'Ada', line1: 'Weg 1', city: 'Berlin', postalCode: '10115', country: 'DE' },
    };
    expect((await post('/cart', { ...fields, ratesCountry: 'NO' })).status).toBe(303);
    expect((await post('/cart', { ...fields, ratesCountry: 'DE' })).status).toBe(400);
  });
});

describe.skipIf(!hasChromium)('a shopper in Chromium', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());

  const newPage = async (options: BrowserContextOptions): Promise<Page> =>
    (await openBrowser(browser, shop, options)).newPage();
  const button = (page: Page, name: string): Locator => page.getByRole('button', { name });

  it.each([
    { javaScriptEnabled: false, viewport: PHONE },
    { javaScriptEnabled: false, viewport: DESKTOP },
    { javaScriptEnabled: true, viewport: PHONE },
    { javaScriptEnabled: true, viewport: DESKTOP },
  ])('buys and pays at $viewport.width px, with scripts: $javaScriptEnabled', async (options) => {
    const page = await newPage(options);
    const isPlain = !options.javaScriptEnabled;
    // The choice is made before the script arrives.
    const choice = page.getByRole('radio', { name: 'Blue', checked: true });
    if (!isPlain)
      await page.route('**/product.js', (route) => choice.waitFor().then(() => route.continue()), {
        times: 1,
      });
    await page.goto('/products/レーサー', { waitUntil: isPlain ? 'load' : 'commit' });
    await shows(page, '#offer', 'Only 2 left');
    await page.getByRole('radio', { name: 'Blue' }).check();
    if (isPlain) {
      expect(await page.locator('#offer:visible, #stage img:visible').count()).toBe(0);
      await button(page, 'Show price and stock').click();
    }
    await shows(page, '#offer', '$12.00');
    expect(await page.locator('#stage img').getAttribute('src')).toBe('/demo/car-blue.svg');
    await expectAccessible(page);
    await button(page, 'Add to cart').click();
    if (!isPlain) await page.getByRole('link', { name: 'View cart' }).click();

    await shows(page, '.line', 'Blue / Small');
    await page.getByRole('spinbutton').fill('3');
    await page.keyboard.press('Enter');
    await shows(page, '#total', '$36.00');
    const typed = { ...RECIPIENT, 'Postal code': '12', 'Discount code': 'welcome10', Note: 'A\nB' };
    for (const [label, text] of Object.entries(typed)) {
      await page.getByLabel(label)[label.startsWith('State') ? 'selectOption' : 'fill'](text);
    }
    await button(page, 'Place order').click();
    await page.locator('#postalCode[aria-invalid]:focus').waitFor();
    await expectAccessible(page);

    await page.getByLabel('Postal code').fill('12207');
    await button(page, 'Place order').click();
    await shows(page, '#failure', 'The total has changed');
    await shows(page, '#total', '$37.35');
    await button(page, 'Place order').click();
    await shows(page, '.recipient', 'Albany NY 12207');
    expect(await page.locator('.recipient .hint').textContent()).toBe('A\nB');
    expect(await page.locator('.line img').getAttribute('src')).toBe('/demo/car-blue.svg');
    await expectAccessible(page);

    await button(page, 'Pay $37.35').click();
    await page.waitForURL(/test-payments/);
    await button(page, 'Pay').click();
    await shows(page, '#status', 'Paid');
    await page.getByRole('link', { name: 'Orders' }).click();
    await shows(page, '.order-list', '$37.35');
    await expectAccessible(page);
  });

  it('changes their mind at each step, without scripts', async () => {
    const page = await newPage({ javaScriptEnabled: false });
    await page.goto('/products/レーサー');
    await page.getByRole('radio', { name: 'Large' }).check();
    await button(page, 'Add to cart').click();
    await shows(page, '#failure', 'not enough in stock');
    await shows(page, '#offer', 'Sold out');
    expect(await button(page, 'Add to cart').isEnabled()).toBe(true);
    await page.getByRole('radio', { name: 'Blue' }).check();
    await button(page, 'Show price and stock').click();
    await shows(page, '#failure', 'That combination is not made');
    expect(await page.locator('.pill:has(:checked)').allInnerTexts()).toEqual(['Blue', 'Large']);
    expect(await page.locator('#offer').isHidden()).toBe(true);
    await page.getByRole('link', { name: 'Open picture 2' }).click();
    await page.waitForURL('/demo/car-blue.svg');

    await page.goto(`/cart?cartId=${await fillCart(shop, { productIds: [TRAIN, RINGS] })}`);
    await button(page, 'Remove Wooden Steam Train').click();
    await shows(page, '#total', '$25.98');
    for (const [label, text] of Object.entries({ ...RECIPIENT, 'Discount code': 'NOPE' })) {
      await page.getByLabel(label)[label.startsWith('State') ? 'selectOption' : 'fill'](text);
    }
    await page.getByLabel('Country').selectOption('Canada');
    await page.getByLabel('Postal code').fill('K1A 0B1');
    await button(page, 'Update the total').click();
    await shows(page, '#region-error', 'This is needed.');
    await page.getByLabel('State or province').selectOption('Ontario');
    await button(page, 'Update the total').click();
    await shows(page, '#discountCode-error', 'This code does not exist.');
    await page.getByLabel('Discount code').fill('WELCOME10');
    await page.keyboard.press('Enter');
    await button(page, 'Remove the code').click();

    await page.getByLabel('City').clear();
    await page.getByLabel('I will pick it up').check();
    await button(page, 'Update the total').click();
    await page.locator('#update-total:focus').waitFor();
    await page.getByRole('link', { name: 'Orders' }).click();
    await page.goBack();
    await page.getByRole('spinbutton').fill('1');
    await page.keyboard.press('Enter');
    await shows(page, '#total', '$12.99');
    expect(await page.getByLabel('Name').inputValue()).toBe(RECIPIENT.Name);
    await button(page, 'Place order').click();
    await page.getByText('Cancel this order').click();
    await button(page, 'Yes, cancel it').click();
    await shows(page, '#status', 'Cancelled');
    await shows(page, '.recipient', 'Pickup');
  });

  it.each([false, true])('keeps their lines on signing in, with scripts: %s', async (isOn) => {
    const token = await testToken({ sub: `shopper ${isOn}` });
    await fillCart(shop, { token });
    const page = await newPage({ javaScriptEnabled: isOn });
    await page.goto(`/p/${RINGS}`);
    await button(page, 'Add to cart').click(isOn ? { clickCount: 2, delay: 150 } : {});
    await page.getByText(isOn ? 'View cart' : 'Subtotal').waitFor();

    await page.context().addCookies([{ name: 'pannier_token', value: token, url: shop.url }]);
    await page.goto(`/p/${RINGS}`);
    if (isOn) await shows(page, '#cart-count', '3');
    const elsewhere = await visit(shop, '/cart', { cookie: `pannier_token=${token}` });
    expect(elsewhere.data).toMatchObject({ cart: { items: [{ quantity: 2 }, { quantity: 1 }] } });
    await page.goto('/cart');
    await shows(page, '#total', '$66.97');

    await page.context().clearCookies({ name: 'pannier_token' });
    await page.goto('/');
    expect(await page.locator('#cart-count').isHidden()).toBe(true);
    await page.goto('/cart');
    await shows(page, 'h1', 'Your cart is empty');
    await expectAccessible(page);
  });

  // Chromium sends Sec-Fetch-Site to the first, which is secure, and not to the second.
  it.each(['shops.localhost', 'shops.test'])('is safe from a sibling under %s', async (domain) => {
    const own = shop.url.replace('127.0.0.1', `www.toys.${domain}`);
    const sibling = createServer((_request, response) => {
      response.writeHead(200, { 'content-type': 'text/html', 'referrer-policy': 'no-referrer' });
      response.end(`<form method="post" action="${own}/cart">
        <input name="productId" value="${RINGS}">
        <button name="_action" value="add-to-cart">Win a prize</button>`);
    });
    const port = await listenOnLoopback(sibling);
    onTestFinished(() => void sibling.close().closeAllConnections());
    const page = await newPage({ javaScriptEnabled: false });
    await page.goto(`${own}/p/${TRAIN}`);
    await button(page, 'Add to cart').click();
    await shows(page, '#total', '$26.99');

    await page.goto(`http://other.toys.${domain}:${port}`);
    await button(page, 'Win a prize').click();
    await shows(page, 'main', 'This form came from another site');
    await expectAccessible(page);
    await page.goto(`${own}/cart`);
    await shows(page, '#total', '$26.99');
  });
});
