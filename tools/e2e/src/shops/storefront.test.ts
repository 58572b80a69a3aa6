import { hasChromium, launchChromium } from '@pannier/testing';
import { expect, it, onTestFinished } from 'vitest';
import { Merchant } from '../carts/testing/index.js';
import { openTenant, startShop } from '../harness/index.js';
import { fillCheckout, openBrowser, shows } from '../storefront/shopping.js';

it.skipIf(!hasChromium).each(['its host', 'a header'])(
  'sells in two shops that a browser reaches by %s',
  async (way) => {
    const [shop, browser] = await Promise.all([startShop(), launchChromium()]);
    onTestFinished(async () => void (await Promise.all([browser.close(), shop.close()])));
    const page = await (await openBrowser(browser, shop)).newPage();
    async function open({ handle, headers }, path: string) {
      if (way === 'a header') await page.setExtraHTTPHeaders(headers);
      await page.goto(
        way === 'a header' ? path : shop.url.replace('127.0.0.1', `${handle}.localhost`) + path,
      );
    }

    const tenants = [
      await openTenant(shop, 'tea', { currency: 'JPY' }),
      await openTenant(shop, 'jam'),
    ];
    for (const tenant of tenants) {
      const { productId } = await new Merchant(tenant, tenant.admin).list();
      await open(tenant, `/p/${productId}`);
      await page.getByRole('button', { name: 'Add to cart' }).click();
      await page.getByRole('link', { name: 'View cart' }).waitFor();
    }
    for (const [index, total] of ['¥10', '€10.00'].entries()) {
      const tenant = tenants[index];
      await open(tenant, '/cart');
      await shows(page, '.brand', `The ${tenant.handle} shop`);
      await shows(page, '#total', total);
      await fillCheckout(page, 'Ada');
      await page.getByRole('button', { name: 'Place order' }).click();
      await shows(page, '#status', 'Awaiting payment');
      // Past its catching up, only an event can change the page.
      await page.waitForResponse((answer) => answer.request().resourceType() === 'fetch');
      await new Merchant(tenant, tenant.admin).markPaid(page.url().split('/').at(-1));
      await shows(page, '#status', 'Paid');
      await open(tenant, '/orders');
      expect(await page.locator('.order-list .total').allInnerTexts()).toEqual([total]);
    }
    const names = (await page.context().cookies()).map(({ name }) => name);
    expect(names.sort()).toEqual([
      'pannier_cartId.jam',
      'pannier_cartId.tea',
      'pannier_order1.jam',
      'pannier_order1.tea',
    ]);
  },
);
