import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { hasChromium, launchChromium } from '@pannier/testing';
import { Webhook } from 'standardwebhooks';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { operatorToken, startShop, testToken } from '../harness/index.js';
import { expectAccessible, PHONE } from '../storefront/accessibility.js';
import { asAdmin, placeOrder, shows } from '../storefront/shopping.js';
import { button, follow, heading, openAdmin } from './admin-pages.js';
import { cellsOf, errorAt, fill, loseAnswer, saveDialog, sendDialog } from './forms.js';

describe.skipIf(!hasChromium)('the pages of settings and shops', () => {
  let shop, browser;
  beforeAll(async () => {
    [shop, browser] = await Promise.all([
      startShop({ env: { PANNIER_PRIVATE_WEBHOOKS: '1' } }),
      launchChromium(),
    ]);
  });
  afterAll(() => Promise.all([browser.close(), shop.close()]));

  const open = async (options) =>
    openAdmin(browser, shop.url, {
      token: await testToken({ admin: true }),
      viewport: PHONE,
      ...options,
    });

  it('adds, changes and deletes a discount, with times in the zone of the browser', async () => {
    const page = await open({ timezoneId: 'Asia/Tokyo' });
    expect(await page.getByRole('link', { name: 'Shops' }).count()).toBe(0);
    await follow(page, 'Settings');
    await page.getByLabel('Shop name').waitFor();
    await expectAccessible(page);
    await follow(page, 'Discounts');
    const dialog = await sendDialog(page, 'Add discount', {
      Code: 'SPRING',
      'Percent off': '120',
      Ends: '2040-05-01T09:00',
    });
    expect(await errorAt(page, 'Percent off')).toMatch(/^This /);
    await expectAccessible(page);
    page.on('dialog', (question) => question.dismiss());
    for (let presses = 0; presses < 3; presses++) await page.keyboard.press('Escape');
    await fill(dialog, { 'Percent off': '12,5' });
    await button(dialog, 'Save').click();
    await shows(page, 'td', '12.5% off');
    await expectAccessible(page);

    await saveDialog(page, 'Edit SPRING', { 'Percent off': '', 'Amount off (USD)': '3' });
    const newest = async () =>
      (await asAdmin(shop, '{ discounts { nodes { code percent amount endTime } } }', {})).discounts
        .nodes[0];
    expect(await newest()).toEqual({
      code: 'SPRING',
      percent: null,
      amount: 3,
      endTime: '2040-05-01T00:00:00.000Z',
    });
    await saveDialog(page, 'Delete SPRING');
    expect((await newest())?.code).not.toBe('SPRING');
  });

  it('does not add a tax twice because an answer was lost', async () => {
    const page = await open();
    await follow(page, 'Settings', 'Tax');
    await loseAnswer(page, 'saveTaxRate');
    const dialog = await sendDialog(page, 'Add tax rate', {
      Name: 'VAT',
      Percent: '.5',
      Country: 'Kenya',
    });
    await shows(page, '[role=alert]', 'this may have been saved');
    await button(dialog, 'Save').click();
    await dialog.locator('.consent :focus').waitFor();
    const { taxRates } = await asAdmin(shop, '{ taxRates { name percent } }', {});
    expect(taxRates.filter(({ name }) => name === 'VAT')).toEqual([{ name: 'VAT', percent: 0.5 }]);
  });

  it('shows a webhook’s secret and its deliveries, and sends one again', async () => {
    const received = [];
    const receiver = createServer(async (request, response) => {
      received.push([await text(request), request.headers]);
      response.end();
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void receiver.close().closeAllConnections());
    await once(receiver, 'listening');
    const page = await open();
    await follow(page, 'Settings', 'Webhooks');
    await saveDialog(page, 'Add webhook', { URL: `http://127.0.0.1:${receiver.address().port}/` });
    const secret = await page.locator('[role=alert] code').innerText();
    await placeOrder(shop);
    await expectAccessible(page);

    await follow(page, 'Deliveries');
    await shows(page, '.badge', 'delivered');
    await saveDialog(page, 'Resend order.placed');
    await expect.poll(() => received.length, { timeout: 20_000 }).toBe(2);
    expect(new Webhook(secret).verify(...received[1])).toMatchObject({ type: 'order.placed' });
    await expectAccessible(page);
  });

  it('lets the operator create, find, close, open and enter a shop', async () => {
    const page = await open({ token: await operatorToken() });
    await follow(page, 'Shops');
    await saveDialog(page, 'New shop', {
      Name: 'Tea House',
      Handle: 'tea',
      Currency: 'JPY: Japanese Yen',
      Domains: 'tea.test, cha.test',
    });
    await fill(page, { Search: 'cha.test' });
    await page.getByText('default').waitFor({ state: 'detached' });
    await saveDialog(page, 'Close Tea House');
    await shows(page, '.badge', 'Closed');
    expect((await cellsOf(page, 'Tea')).slice(1)).toEqual([
      'JPY',
      expect.stringMatching(/^(tea|cha).test, /),
      'Closed',
    ]);
    await expectAccessible(page);
    const storefront = async () =>
      (await fetch(shop.url, { headers: { 'x-pannier-shop': 'tea' } })).status;
    expect(await storefront()).toBe(403);
    await saveDialog(page, 'Open Tea House');
    expect(await storefront()).toBe(200);

    await follow(page, 'Tea House');
    await heading(page, 'Home').waitFor();
    await shows(page, '.figures', 'Today ¥0');
  });
});
