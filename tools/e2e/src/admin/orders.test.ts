import { hasChromium, launchChromium } from '@pannier/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DEMO_PRODUCT_IDS, startShop, testToken } from '../harness/index.js';
import { expectAccessible, PHONE } from '../storefront/accessibility.js';
import { pressByKeyboard } from '../storefront/keyboard.js';
import { asAdmin, fillCart, placeOrder, shows } from '../storefront/shopping.js';
import { button, follow, heading, openAdmin } from './admin-pages.js';
import { agree, cellsOf, errorAt, fill, loseAnswer, saveDialog, sendDialog } from './forms.js';

describe.skipIf(!hasChromium)('the order pages', () => {
  let shop, browser;
  beforeAll(async () => {
    [shop, browser] = await Promise.all([startShop(), launchChromium()]);
  });
  afterAll(() => Promise.all([browser.close(), shop.close()]));

  const open = async () =>
    openAdmin(browser, shop.url, { token: await testToken({ admin: true }), viewport: PHONE });

  async function order(userName) {
    const input = {
      cartId: await fillCart(shop, { productIds: DEMO_PRODUCT_IDS.slice(0, 2) }),
      userName,
      address: userName,
    };
    return (
      await shop.data(
        'mutation ($input: CheckoutInput!) { checkout(input: $input) { id number } }',
        { input },
      )
    ).checkout;
  }

  it('finds an order, shows what the shopper wrote as text, and cancels it by keyboard', async () => {
    const name = `<img src=x onerror="throw 1"><script>throw 2</script>${'W'.repeat(100)}`;
    const [{ number }] = [await order(name), await placeOrder(shop)];
    const page = await open();
    expect(await cellsOf(page, 'onerror')).toEqual([`#${number}`, name, 'Unpaid', '$79.96']);
    await expectAccessible(page);
    await follow(page, 'Orders');
    await shows(page, 'tr', 'Ada');
    await fill(page, { Search: 'onerror', Status: 'Unpaid' });
    await page.getByText('Ada').waitFor({ state: 'detached' });
    await expectAccessible(page);

    await pressByKeyboard(page.getByRole('link', { name: `#${number}` }));
    await pressByKeyboard(button(page, 'Cancel order'));
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await page.keyboard.press('Enter');
    await pressByKeyboard(button(page.getByRole('dialog'), 'Cancel order'));
    await shows(page, '.badge', 'Cancelled');
    await page.goBack();
    await shows(page, 'main', 'No order was found.');
    expect(await page.getByLabel('Status').inputValue()).toBe('OPEN');
  });

  it('refunds once though the answer is lost, and prints what is left to send', async () => {
    const { id, number } = await order('Grace');
    const page = await open();
    await follow(page, `#${number}`);
    await saveDialog(page, 'Mark paid');
    const rings = 'Units of Rainbow Stacking Rings';
    await button(page, 'Refund').click();
    const dialog = page.getByRole('dialog');
    await dialog.getByLabel(rings).fill('3');
    await button(dialog, 'Refund').click();
    await dialog.getByLabel(rings).and(page.locator('[aria-invalid=true]')).waitFor();
    await expectAccessible(page);

    await loseAnswer(page, 'refundOrder');
    await dialog.getByLabel(rings).fill('1');
    await button(dialog, 'Refund').click();
    await shows(page, '[role=alert]', 'The shop did not answer.');
    await dialog.getByLabel(rings).fill('2');
    await button(dialog, 'Refund').click();
    await shows(page, '[role=alert]', 'The first try may have been refunded.');
    await dialog.getByLabel(rings).fill('1');
    await button(dialog, 'Refund').click();
    await dialog.waitFor({ state: 'detached' });
    await saveDialog(page, 'Refund', { 'Or just an amount (USD)': '1.01' });
    expect(await asAdmin(shop, `{ order(id: "${id}") { refunds { amount } } }`, {})).toEqual({
      order: { refunds: [{ amount: 12.99 }, { amount: 1.01 }] },
    });

    await sendDialog(page, 'Fulfil', { 'Tracking link': 'javascript:alert(1)' });
    expect(await errorAt(page, 'Tracking link')).toMatch(/^This /);
    await asAdmin(
      shop,
      `mutation { fulfillOrder(id: "${id}", tracking: { carrier: "DHL" }) { id } }`,
      {},
    );
    await fill(dialog, { Carrier: 'UPS', 'Tracking link': '' });
    await dialog.locator('.primary').click();
    await shows(page, '[role=alert]', 'Meanwhile it was sent with DHL.');
    await agree(page);
    await dialog.locator('.primary').click();
    await shows(page, 'dd', 'UPS');

    await follow(page, 'Packing slip');
    await heading(page, `Packing slip #${number}`).waitFor();
    await expectAccessible(page);
    await page.evaluate('window.print = () => (window.isPrinted = true), 0');
    await button(page, 'Print').click();
    expect(await page.evaluate('window.isPrinted')).toBe(true);
    await page.emulateMedia({ media: 'print' });
    expect(await page.locator('[data-label=Quantity]').allTextContents()).toEqual([
      'Quantity',
      '2',
      '1',
    ]);
    expect(await page.locator('body').innerText()).not.toMatch(/\$|Settings|Print/);
  });

  it('says so when an order does not exist', async () => {
    const page = await open();
    await page.goto('/admin/#/orders/none');
    await shows(page, 'main', 'This does not exist');
    await follow(page, 'Home');
    await heading(page, 'Home').waitFor();
  });
});
