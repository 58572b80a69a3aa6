import { hasChromium, launchChromium } from '@pannier/testing';
import sharp from 'sharp';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startShop, testToken } from '../harness/index.js';
import { expectAccessible } from '../storefront/accessibility.js';
import { fillCheckout, openBrowser, shows } from '../storefront/shopping.js';
import { button, follow, heading, openAdmin } from './admin-pages.js';
import { cellsOf, fill, save, saveDialog } from './forms.js';

async function picture(name, background) {
  const buffer = await sharp({ create: { width: 900, height: 600, channels: 3, background } })
    .jpeg()
    .toBuffer();
  return { name, mimeType: 'image/jpeg', buffer };
}

describe.skipIf(!hasChromium)('an owner in Chromium', () => {
  it('sets up an empty shop, sells a product, fulfils the order and refunds a line', async () => {
    const env = { PANNIER_DEMO: '0', PANNIER_TEST_PAYMENTS: '1', PANNIER_CURRENCY: 'EUR' };
    const [shop, browser] = await Promise.all([startShop({ env }), launchChromium()]);
    onTestFinished(() => Promise.all([browser.close(), shop.close()]));
    const page = await openAdmin(browser, shop.url, { token: await testToken({ admin: true }) });
    const steps = page.getByRole('region', { name: 'Left to set up' }).getByRole('listitem');
    expect(await steps.count()).toBe(5);
    await expectAccessible(page);

    await follow(page, 'Check the shop’s name, and say where it is');
    await fill(page, { 'Shop name': 'Clay', Country: 'Germany' });
    await button(page, 'Rename').click();
    await save(page);
    await shows(page, '.shop-name', 'Clay');
    await follow(page, 'Shipping');
    await saveDialog(page, 'Add shipping rate', {
      Name: 'Post',
      'Price (EUR)': '4,90',
      Countries: 'Germany',
    });
    expect(await cellsOf(page, 'Post')).toEqual(['Post', '€4.90', 'Germany', 'All']);
    await follow(page, 'Tax');
    await saveDialog(page, 'Add tax rate', { Name: 'VAT', Percent: '19', Country: 'Germany' });

    await follow(page, 'Products', 'Add product');
    await fill(page, {
      Title: 'Mug',
      Description: 'Thrown & glazed.\n\nHolds < 1 l.',
      'Price (EUR)': '20',
      Stock: '6',
    });
    await saveDialog(page, 'New category', { Name: 'Kitchen > Cups' });
    const text = {
      name: 'notes.jpg',
      mimeType: 'image/jpeg',
      buffer: Buffer.from('Not a picture'),
    };
    await page
      .getByLabel('Add pictures')
      .setInputFiles([await picture('red.jpg', 'red'), text, await picture('blue.jpg', 'blue')]);
    await button(page, 'Move picture 2 earlier').click();
    await shows(page, '[role=alert]', 'notes.jpg: ');
    await expectAccessible(page);
    await button(page, 'Save').click();
    await page.waitForURL(/products\/\w{24}$/);
    await heading(page, 'Mug').waitFor();
    await follow(page, 'Orders');
    await shows(page, 'main', 'No order was found.');

    const shopper = await (await openBrowser(browser, shop)).newPage();
    await shopper.goto('/');
    await shopper.getByRole('link', { name: 'Mug' }).click();
    await shows(shopper, 'p', 'Holds < 1 l.');
    await shopper.getByRole('link', { name: 'Cups' }).first().waitFor();
    const shown = await shopper.request.get(
      await shopper.locator('main img').first().getAttribute('src'),
    );
    const { dominant } = await sharp(await shown.body()).stats();
    expect(dominant.b).toBeGreaterThan(dominant.r);
    await button(shopper, 'Add to cart').click();
    await follow(shopper, 'View cart');
    await shopper.waitForURL('/cart');
    await shopper.getByRole('button', { name: 'One more' }).click();
    await fillCheckout(shopper, 'Berlin');
    await shopper.keyboard.press('Tab');
    await shows(shopper, '#total', '€52.50');
    await button(shopper, 'Place order').click();
    await button(shopper, 'Pay €52.50').click();
    await button(shopper, 'Pay').click();
    await shows(shopper, '#status', 'Paid');

    // The list was open all along.
    await shows(page, 'tr', 'To fulfil');
    await follow(page, '#1001');
    await saveDialog(page, 'Fulfil', { Carrier: 'DHL', 'Tracking number': 'JJD01' });
    await saveDialog(page, 'Refund', { 'Units of Mug': '1', 'Put these units back on sale': true });
    await shows(page, '.badge', 'Partly refunded');
    expect(await page.locator('.amounts > *').allTextContents()).toEqual([
      ...['Subtotal', '€40.00', 'Shipping (Post)', '€4.90', 'VAT, 19%', '€7.60'],
      ...['Total', '€52.50', 'Refunded', '€23.80'],
    ]);
    await expectAccessible(page);
    await shows(shopper, 'main', 'JJD01');
    await shows(shopper, 'main', '€23.80');

    await expect
      .poll(() => shop.data('{ products { nodes { skus { stock } } } }'), { timeout: 20_000 })
      .toEqual({ products: { nodes: [{ skus: [{ stock: 5 }] }] } });
    await follow(page, 'Home');
    await shows(page, '.figures', 'Today €28.70 1 order');
    await shows(page, '.figures', 'This month €28.70 1 order');
    expect(await page.getByRole('img', { name: '€28.70, 1 order' }).boundingBox()).toMatchObject({
      height: expect.toSatisfy((height) => height > 100),
    });
    expect(await cellsOf(page, 'Mug')).toEqual(['Mug', '5']);
    expect(await steps.allTextContents()).toEqual([expect.stringContaining('payments are tests')]);
  });
});
