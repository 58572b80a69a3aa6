import { eventually, hasChromium, launchChromium, startProxy } from '@pannier/testing';
import type { Browser, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { DEMO_PRODUCT_IDS, type Shop, startShop } from '../harness/index.js';
import { startStripe } from '../payments/stripe/index.js';
import { pressByKeyboard, tabTo } from './keyboard.js';
import {
  asAdmin,
  fillCart,
  openBrowser,
  placeOrder,
  RECIPIENT,
  saveProduct,
  shows,
} from './shopping.js';

const [TRAIN, RINGS] = DEMO_PRODUCT_IDS;

const button = (page: Page, name: string): Locator => page.getByRole('button', { name });

/** Opens a live page and waits out its catching up, after which only an event can change it. */
async function openLive(page: Page, path: string): Promise<void> {
  const caughtUp = page.waitForResponse((answer) => answer.request().resourceType() === 'fetch');
  await page.goto(path);
  await caughtUp;
}

describe.skipIf(!hasChromium)('a shopper in Chromium', () => {
  let shop: Shop;
  let browser: Browser;
  beforeAll(async () => {
    [shop, browser] = await Promise.all([startShop(), launchChromium()]);
  });
  afterAll(() => Promise.all([browser.close(), shop.close()]));

  const newPage = async (): Promise<Page> => (await openBrowser(browser, shop)).newPage();

  it('sees the catalog with no call to the API and nothing from elsewhere', async () => {
    const page = await newPage();
    const requests: string[] = [];
    page.on('request', (request) => requests.push(request.url().replace(shop.url, '')));
    await page.goto('/');
    expect(await page.evaluate('window.DATA.products.nodes.length')).toBe(12);
    expect(requests.filter((path) => !/^\/($|assets\/|demo\/)/.test(path))).toEqual([]);

    await page.getByRole('link', { name: 'Soft toys' }).click();
    await shows(page, 'h1', 'Soft toys');
    await shows(page, '.card', 'Barnaby Bear');
  });

  it('buys and pays by keyboard alone, starts a new cart, and finds the order again', async () => {
    const page = await newPage();
    const { keyboard } = page;
    await page.goto('/');
    await tabTo(page.getByRole('searchbox'));
    await keyboard.type('kite\n');
    await page.waitForURL(/search=kite/);
    await pressByKeyboard(page.getByRole('link', { name: 'Diamond Kite' }));
    await page.waitForURL('/products/diamond-kite');

    await tabTo(page.getByRole('radio', { name: '70 cm' }));
    await keyboard.press('ArrowRight');
    await shows(page, '#offer', '$21.00');
    await pressByKeyboard(button(page, 'Add to cart'));
    await pressByKeyboard(page.getByRole('link', { name: 'View cart' }));
    await page.waitForURL(/cart/);

    await pressByKeyboard(button(page, 'One more'));
    await shows(page, '#total', '$42.00');
    await keyboard.press('Enter');
    await shows(page, '#total', '$63.00');
    await shows(page, '#cart-count', '3');
    for (const [label, text] of Object.entries(RECIPIENT)) {
      await tabTo(page.getByLabel(label));
      await keyboard.type(text);
    }
    await keyboard.press('Tab');
    await shows(page, '#total', '$67.95');
    await pressByKeyboard(button(page, 'Place order'));

    await shows(page, '#status', 'Awaiting payment');
    await shows(page, '.line', 'Sunset / 110 cm');
    const [orderUrl, title] = [page.url(), await page.locator('h1').innerText()];
    expect(title).toMatch(/^Order 10\d\d$/);
    await pressByKeyboard(button(page, 'Pay $67.95'));
    await page.waitForURL(/test-payments/);
    await pressByKeyboard(button(page, 'Pay'));
    await shows(page, '#status', 'Paid');
    expect(await page.locator('#cart-count').isHidden()).toBe(true);

    await page.goto(`/p/${RINGS}`);
    expect(await page.evaluate('document.referrer')).toBe('');
    await button(page, 'Add to cart').click();
    await page.getByRole('link', { name: 'View cart' }).click();
    await shows(page, '#total', '$12.99');

    await page.getByRole('link', { name: 'Orders' }).click();
    await page.getByRole('link', { name: new RegExp(`${title} .* Paid \\$67.95`) }).click();
    await page.waitForURL(orderUrl);
  });

  it('is declined, pays, and sees a second tab follow the payment, parcel and refund', async () => {
    const id = await placeOrder(shop);
    const context = await openBrowser(browser, shop, { timezoneId: 'Asia/Tokyo' });
    const [first, second] = [await context.newPage(), await context.newPage()];
    await first.goto(`/orders/${id}`);
    const deadline = first.locator('#payment time');
    const inTokyo = Date.parse((await deadline.getAttribute('datetime'))!) + 9 * 3_600_000;
    expect(await deadline.innerText()).toContain(new Date(inTokyo).toISOString().slice(11, 16));

    await button(first, 'Pay').click();
    await button(first, 'Decline').click();
    await shows(first, '#declined', 'test payment was declined');
    await openLive(second, `/orders/${id}`);
    await button(first, 'Pay').click();
    await first.waitForURL(/test-payments/);
    await button(first, 'Pay').click();
    await shows(second, '#status', 'Paid');
    await shows(second, '#test-payment', 'No money moved');
    expect(await button(second, 'Pay').count()).toBe(0);

    const tracking = { carrier: '<b>Post</b>', number: 'X1', url: 'https://post.test/X1' };
    await asAdmin(
      shop,
      'mutation ($id: ID!, $tracking: TrackingInput) { fulfillOrder(id: $id, tracking: $tracking) { id } }',
      { id, tracking },
    );
    await shows(second, '#tracking', '<b>Post</b> X1');
    await second.locator(`a[href="${tracking.url}"][rel=noreferrer]`).waitFor();
    await asAdmin(
      shop,
      'mutation ($id: ID!) { refundOrder(input: { orderId: $id, key: "a", amount: 5 }) { id } }',
      { id },
    );
    await shows(second, '#refunds', '$5.00');
    await shows(second, '#refunded', '−$5.00');
  });

  it("pays at Stripe, without scripts, and waits for a bank's word", async () => {
    const [stripe, front] = await Promise.all([startStripe(), startProxy(shop.url)]);
    const own = await startShop({ env: { ...stripe.env, PANNIER_PUBLIC_URL: front.url } });
    onTestFinished(
      async () => void (await Promise.all([front.close(), own.close(), stripe.close()])),
    );
    front.target = own.url;
    stripe.webhookUrl = `${own.url}/webhooks/stripe`;
    const page = await (await openBrowser(browser, own, { javaScriptEnabled: false })).newPage();
    const path = `/orders/${await placeOrder(own)}`;
    await page.goto(path);

    const checkout = `${stripe.url}/pay/*`;
    await button(page, 'Pay').click();
    await page.waitForURL(checkout);

    stripe.startDebit(page.url());
    await stripe.untilDelivered();
    await page.goBack();
    await shows(page, '#payment', 'Your payment is processing');
    expect(await button(page, 'Pay').count()).toBe(0);
    stripe.settleDebit(stripe.sessions[0]!, false);
    await stripe.untilDelivered();
    await page.reload();
    await shows(page, '#declined', 'Your last payment was declined');

    await button(page, 'Pay').click();
    await page.waitForURL(checkout);
    await button(page, 'Pay').click();
    await page.waitForURL(front.url + path);
    await stripe.untilDelivered();
    await page.reload();
    await shows(page, '#status', 'Paid');
    expect(await page.locator('#test-payment').count()).toBe(0);
  });

  it('sees a second tab follow the cart, without losing what was typed', async () => {
    const first = await newPage();
    const second = await first.context().newPage();
    await second.goto('/cart');
    await first.goto(`/p/${TRAIN}`);
    await button(first, 'Add to cart').click();
    await shows(second, '#total', '$26.99');

    await openLive(second, '/cart');
    await second.getByLabel('Name').fill('Ada');
    await first.goto(`/p/${RINGS}`);
    await button(first, 'Add to cart').click();
    await shows(second, '#total', '$39.98');

    await first.goto('/cart');
    await button(first, 'Remove Wooden Steam Train').click();
    await shows(second, '#total', '$12.99');
    await shows(first, '#total', '$12.99');
    await first.getByRole('spinbutton').fill('4');
    await first.keyboard.press('Enter');
    await shows(second, '#total', '$51.96');
    expect(await second.getByRole('spinbutton').inputValue()).toBe('4');
    expect(await second.locator(':focus').inputValue()).toBe('Ada');
  });

  it("mends each line's problem before checking out", async () => {
    const make = (title: string) => saveProduct(shop, { title, skus: [{ price: 10, stock: 5 }] });
    const [dearer, scarce, gone] = [await make('Dearer'), await make('Scarce'), await make('Gone')];
    const cartId = await fillCart(shop, { productIds: [dearer.id, scarce.id, gone.id] });
    const page = await newPage();
    await openLive(page, `/cart?cartId=${cartId}`);
    await page.getByLabel('E-mail').fill('ada@example.com');
    await page.getByLabel('Name').fill('Ada');
    await page.getByLabel('I will pick it up').check();

    await saveProduct(shop, {
      ...dearer,
      title: 'Dearer',
      skus: [{ ...dearer.skus[0], price: 12 }],
    });
    await asAdmin(shop, 'mutation ($id: ID!) { setStock(skuId: $id, stock: 1) { id } }', {
      id: scarce.skus[0]?.id,
    });
    await asAdmin(shop, 'mutation ($id: ID!) { deleteProduct(id: $id) }', { id: gone.id });
    await page.evaluate('document.getElementById("checkout").requestSubmit()');

    await shows(page, '.problem', 'The price has changed to $12.00');
    expect(await button(page, 'Place order').isDisabled()).toBe(true);
    await button(page, 'Accept the new price').click();
    await button(page, 'Take 1').click();
    await button(page, 'Remove A product that is no longer sold').click();
    await shows(page, '#total', '$34.00');

    await button(page, 'One more of Scarce').click();
    await shows(page, '#line-failure', 'not enough in stock');
    expect(await page.getByRole('spinbutton', { name: 'Scarce' }).inputValue()).toBe('1');
    await button(page, 'Place order').click();
    await shows(page, '#status', 'Awaiting payment');
  });

  it('cancels an order', async () => {
    const page = await newPage();
    await page.goto(`/orders/${await placeOrder(shop)}`);
    await page.getByText('Cancel this order').click();
    await button(page, 'Yes, cancel it').click();
    await shows(page, '#status', 'Cancelled');
  });

  it('follows an order by subscription, also after the connection broke', async () => {
    const id = await placeOrder(shop);
    const page = await newPage();
    await openLive(page, `/orders/${id}`);
    await asAdmin(shop, 'mutation ($id: ID!) { markOrderPaid(id: $id) { id } }', { id });
    await shows(page, '#status', 'Paid');

    await shop.cart.restart();
    await eventually(() =>
      asAdmin(shop, 'mutation ($id: ID!) { fulfillOrder(id: $id) { id } }', { id }),
    );
    await shows(page, '#status', 'Sent');
  });
});
