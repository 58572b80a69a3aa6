import { writeFile } from 'node:fs/promises';
import { hasChromium, launchChromium } from '@pannier/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Merchant } from '../carts/testing/index.js';
import { createScratchFolder, startShop } from '../harness/index.js';
import { BERLIN } from '../totals/open-store.js';
import { fillCart, openBrowser, RECIPIENT, shows } from './shopping.js';

describe.skipIf(!hasChromium)('checkout in Chromium', () => {
  let shop;
  let browser;
  beforeAll(async () => {
    [shop, browser] = await Promise.all([startShop(), launchChromium()]);
  });
  afterAll(() => Promise.all([browser.close(), shop.close()]));

  /** Its cart comes to 53.98. */
  async function openCart(at = shop, typed = {}) {
    const page = await (await openBrowser(browser, at)).newPage();
    await page.goto(`/cart?cartId=${await fillCart(at)}`);
    for (const [label, text] of Object.entries(typed)) {
      await page.getByLabel(label)[label.startsWith('State') ? 'selectOption' : 'fill'](text);
    }
    await page.getByRole('heading', { name: 'Checkout' }).click();
    return page;
  }
  const order = (page) => page.getByRole('button', { name: 'Place order' }).click();
  const amountsOf = async (page) =>
    (await page.locator('#amounts').innerText()).replace(/\s+/g, ' ');

  it('shows each amount before the order, and the same ones after it', async () => {
    const page = await openCart(shop, { ...RECIPIENT, Note: 'Ring <b>twice</b>' });
    await page.getByLabel('Express').check();
    await page.getByLabel('Discount code').fill('welcome10');
    await page.keyboard.press('Enter');
    await shows(page, '#total', '$63.53');
    const amounts =
      'Subtotal $53.98 Discount (WELCOME10) −$5.40 Shipping (Express) $14.95 ' +
      'Including Sales tax (8%) $3.60 Total $63.53';
    expect(await amountsOf(page)).toBe(amounts);

    await page.reload();
    expect(await page.getByLabel('City').inputValue()).toBe('Albany');
    await order(page);
    await shows(page, '.recipient', 'Albany NY 12207');
    await shows(page, '.recipient', 'Ring <b>twice</b>');
    expect(await amountsOf(page)).toBe(amounts);
  });

  it('names its fields for autofill, in the usual order', async () => {
    const fields = (await openCart()).locator('#checkout [autocomplete]');
    expect((await fields.evaluateAll((all) => all.map((one) => one.autocomplete))).join(' ')).toBe(
      'email name country address-line1 address-line2 address-level2 address-level1 postal-code tel off',
    );
  });

  it('shows an error at its field, and keeps what was typed', async () => {
    const typed = { ...RECIPIENT, 'Postal code': '12', 'Discount code': 'NOPE' };
    const page = await openCart(shop, typed);
    await shows(page, '#postalCode-error', 'This is not a postal code of US.');
    await order(page);
    await page.locator('#postalCode[aria-invalid]:focus').waitFor();
    for (const [label, text] of Object.entries({ ...typed, 'State or province': 'NY' })) {
      expect(await page.getByLabel(label).inputValue()).toBe(text);
    }

    await page.getByLabel('Country').selectOption('Germany');
    await page.getByLabel('Postal code').fill('10115');
    await page.getByRole('button', { name: 'Apply' }).click();
    await shows(page, '#discountCode-error', 'This code does not exist.');
    await shows(page, '#total', '$58.93');
    expect(await page.getByLabel('State or province').isHidden()).toBe(true);
    expect(await page.locator('#postalCode-error').textContent()).toBe('');
  });

  it('keeps a region that it would not ask for, and orders no other rate than the one shown', async () => {
    const merchant = await Merchant.of(shop);
    const id = await merchant.set('ShippingRate', {
      name: 'Locker',
      price: 4.95,
      countries: ['DE'],
    });
    const page = await openCart();
    await merchant.setDetails(new URL(page.url()).searchParams.get('cartId'), {
      email: RECIPIENT['E-mail'],
      shippingAddress: { ...BERLIN, region: 'BE', postalCode: '10115' },
      shippingRateId: id,
    });
    // With no refresh, the page cannot learn of the deletion.
    await page.routeWebSocket(/graphql/, () => {});
    await page.reload();
    await merchant.ask(`mutation { deleteShippingRate(id: "${id}") }`);

    await order(page);
    await shows(page, '#failure', 'Your choice of shipping');
    await shows(page, '#amounts', 'Standard');
    await order(page);
    await shows(page, '.recipient', 'Berlin BE 10115');
  });

  it('has a code that stopped applying removed first', async () => {
    await (await Merchant.of(shop)).set('Discount', { code: 'BIG', amount: 5, minSubTotal: 50 });
    const page = await openCart(shop, { 'Discount code': 'big' });
    await page.getByRole('button', { name: 'Apply' }).click();
    await shows(page, '#total', '$48.98');
    await page.getByRole('button', { name: 'One fewer' }).click();
    await shows(page, '#applied-code', 'needs a higher subtotal');
    expect(await page.locator('#order').isDisabled()).toBe(true);
    await page.getByRole('button', { name: 'Remove the code' }).click();
    await page.locator('#order:enabled').waitFor();
  });

  it("serves a shop's own form that has only a name and an address", async () => {
    const folder = await createScratchFolder();
    await writeFile(
      `${folder.path}/cart.liquid`,
      `{% route "/cart" %}
      {% query %}query ($cartId: ID = "") { cart(id: $cartId) { id subTotal items { quantity } } }{% endquery %}
      {% layout "layout" %}{% block content %}
        <script type="module" src="/assets/cart.js"></script>
        <form id="checkout" method="dialog"><h2>Checkout</h2>
          <label>Name <input name="userName"></label><label>Address <input name="address"></label>
          <button>Place order</button>
        </form>
      {% endblock %}`,
    );
    const own = await startShop({ env: { PANNIER_PAGES_DIR: folder.path } });
    onTestFinished(() => Promise.all([own.close(), folder.remove()]));
    const page = await openCart(own, { Name: 'Ada', Address: '1 Mill Lane' });
    await order(page);
    await shows(page, '.recipient', '1 Mill Lane');
  });
});
