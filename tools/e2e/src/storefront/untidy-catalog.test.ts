import { hasChromium, launchChromium } from '@pannier/testing';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Merchant } from '../carts/testing/index.js';
import { type Shop, startShop } from '../harness/index.js';
import { asAdmin, fillCheckout, openBrowser, saveProduct } from './shopping.js';

const HOSTILE = `</script><!--<script>hacked=1</script>"'><img src=x onerror=hacked=1>{{ 7 }}$&`;
const PHONE = { viewport: { width: 320, height: 640 } };

async function expectUnharmed(page: Page): Promise<void> {
  expect(await page.evaluate('window.hacked')).toBeUndefined();
  expect(await page.locator('[onerror], [href^="javascript:" i], body script').count()).toBe(0);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(PHONE.viewport.width);
}

describe.skipIf(!hasChromium)('an untidy catalog in yen, on a phone', () => {
  let shop: Shop;
  let browser: Browser;
  beforeAll(async () => {
    const env = { PANNIER_DEMO: '0', PANNIER_CURRENCY: 'JPY', PANNIER_SHOP_NAME: HOSTILE };
    [shop, browser] = await Promise.all([startShop({ env }), launchChromium()]);
  });
  afterAll(() => Promise.all([browser.close(), shop.close()]));

  const newPage = async (): Promise<Page> => (await openBrowser(browser, shop, PHONE)).newPage();

  it('keeps hostile text as text, from the search to the order', async () => {
    const { category } = await asAdmin<{ category: { id: string } }>(
      shop,
      'mutation ($name: String!) { category: saveCategory(input: { name: $name }) { id } }',
      { name: HOSTILE },
    );
    await saveProduct(shop, {
      title: HOSTILE,
      description: `<a href="javascript:hacked=1">Link</a>${HOSTILE}`,
      images: ['/x"onerror="hacked=1', "https://pictures.invalid/'><script>hacked=1</script>"],
      categoryIds: [category.id],
      skus: [HOSTILE, 'javascript:hacked=1'].map((value) => ({
        code: HOSTILE,
        price: 1200,
        options: [{ key: HOSTILE, value }],
      })),
    });
    const merchant = await Merchant.of(shop);
    await merchant.set('ShippingRate', { name: HOSTILE, price: 0 });
    await merchant.set('TaxRate', { name: HOSTILE, country: 'DE', percent: 0 });
    await merchant.set('Discount', { code: HOSTILE, amount: 200 });
    const page = await newPage();

    await page.goto(`/?${new URLSearchParams({ search: HOSTILE, category: category.id })}`);
    expect(await page.getByRole('searchbox').inputValue()).toBe(HOSTILE);
    expect(await page.locator('.card h2').textContent()).toBe(HOSTILE);
    await expectUnharmed(page);

    await page.locator('.card a').click();
    await page.waitForURL(/products/);
    expect(await page.title()).toBe(`${HOSTILE} · ${HOSTILE}`);
    expect(await page.evaluate('window.DATA.product.title')).toBe(HOSTILE);
    const facts = await page.locator('[type="application/ld+json"]').textContent();
    expect(JSON.parse(facts!)).toMatchObject({ name: HOSTILE, offers: [{ sku: HOSTILE }, {}] });
    await page.getByRole('radio', { name: 'Picture 2' }).check();
    await page.getByRole('radio', { name: 'javascript:' }).check();
    await page.getByRole('button', { name: 'Add to cart' }).click();
    await expectUnharmed(page);

    await page.getByRole('link', { name: 'View cart' }).click();
    await page.waitForURL(/cart/);
    await page.getByRole('button', { name: 'One more' }).click();
    await page.locator('#total', { hasText: '¥2,400' }).waitFor();
    expect(await page.evaluate('window.DATA.cart.items[0].product.title')).toBe(HOSTILE);
    await fillCheckout(page, HOSTILE);
    await page.locator('#note').fill(HOSTILE);
    await page.locator('#discountCode').fill(HOSTILE);
    await page.keyboard.press('Enter');
    await page.locator('#total', { hasText: '¥2,200' }).waitFor();
    await page.reload();
    await expectUnharmed(page);

    await page.getByRole('button', { name: 'Place order' }).click();
    await page.waitForURL(/orders/);
    expect(await page.locator('.recipient > *').allTextContents()).toEqual([
      HOSTILE,
      `${HOSTILE}\n${HOSTILE} 10115\nDE`,
      'ada@example.com',
      HOSTILE,
    ]);
    await expectUnharmed(page);
  });

  it('fits a long title, no picture and a hundred SKUs', async () => {
    const skus = Array.from({ length: 100 }, (_, index) => ({
      price: 1000 + index,
      stock: index === 99 ? 0 : 3,
      options: [
        { key: 'Size', value: `Size ${index % 20}` },
        { key: 'Colour', value: `Colour ${Math.floor(index / 20)}` },
      ],
    }));
    // Size 1 is not made in the first colour.
    const { id } = await saveProduct(shop, { title: 'W'.repeat(400), skus: skus.toSpliced(1, 1) });
    const page = await newPage();
    const offer = page.locator('#offer');
    const add = page.getByRole('button', { name: 'Add to cart' });

    await page.goto('/');
    await expectUnharmed(page);
    await page.goto(`/p/${id}`);
    await expectUnharmed(page);

    await page.getByLabel('Size').selectOption('Size 1');
    expect(await page.getByRole('radio', { name: 'Colour 1' }).isChecked()).toBe(true);
    expect(await offer.textContent()).toMatch(/¥1,021\s+Only 3 left/);

    await page.getByLabel('Size').selectOption('Size 19');
    await page.getByRole('radio', { name: 'Colour 4' }).check();
    expect(await offer.textContent()).toContain('Sold out');
    expect(await add.isDisabled()).toBe(true);

    await page.getByRole('radio', { name: 'Colour 2' }).check();
    await page.reload();
    await add.click();
    await page.getByRole('link', { name: 'View cart' }).click();
    await page.locator('.line', { hasText: 'Size 19 / Colour 2' }).waitFor();
    await expectUnharmed(page);
  });
});
