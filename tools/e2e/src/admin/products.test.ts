import { hasChromium, launchChromium } from '@pannier/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startShop, testToken } from '../harness/index.js';
import { expectAccessible, PHONE } from '../storefront/accessibility.js';
import { pressByKeyboard, tabTo } from '../storefront/keyboard.js';
import { asAdmin, fillCart, saveProduct, shows } from '../storefront/shopping.js';
import { button, follow, heading, openAdmin } from './admin-pages.js';
import { agree, errorAt, fill, loseAnswer, save, saveDialog } from './forms.js';

describe.skipIf(!hasChromium)('the product pages', () => {
  let shop, browser;
  beforeAll(async () => {
    [shop, browser] = await Promise.all([startShop(), launchChromium()]);
  });
  afterAll(() => Promise.all([browser.close(), shop.close()]));

  const open = async (options) =>
    openAdmin(browser, shop.url, { token: await testToken({ admin: true }), ...options });

  async function edit(input, options) {
    const { id, skus } = await saveProduct(shop, {
      title: 'Vase',
      skus: [{ price: 10, stock: 10 }],
      ...input,
    });
    const page = await open(options);
    await page.goto(`/admin/#/products/${id}`);
    await page.getByLabel('Title').waitFor();
    const read = async (fields) =>
      (await asAdmin(shop, `{ product(id: "${id}") { ${fields} } }`, {})).product;
    return { id, skus, page, read };
  }

  async function sellTwo(id) {
    const input = {
      cartId: await fillCart(shop, { productIds: [id] }),
      userName: 'A',
      address: 'B',
    };
    await shop.data('mutation ($input: CheckoutInput!) { checkout(input: $input) { id } }', {
      input,
    });
  }

  it('undoes neither a sale nor an edit that was made while the form was open', async () => {
    const { id, skus, page, read } = await edit();
    await fill(page, { 'Price (USD)': '12.5' });
    await saveDialog(page, 'New category', { Name: 'Short-lived' });
    const { categories } = await shop.data('{ categories { id name } }');
    await asAdmin(
      shop,
      'mutation ($id: ID!) { deleteCategory(id: $id) }',
      categories.find(({ name }) => name === 'Short-lived'),
    );
    await sellTwo(id);
    await saveProduct(shop, {
      id,
      title: 'Tall vase',
      skus: [{ ...skus[0], price: 10, code: 'V' }, { price: 7 }],
    });
    await save(page);
    expect(await read('title skus { code price stock }')).toEqual({
      title: 'Tall vase',
      skus: [
        { code: 'V', price: 12.5, stock: 8 },
        { code: '', price: 7, stock: null },
      ],
    });
    expect(await page.getByLabel('Stock', { exact: true }).first().inputValue()).toBe('8');
  });

  it('does not add a variant twice because an answer was lost', async () => {
    const { page, read } = await edit();
    await button(page, 'Add variant').click();
    await page.getByLabel('Price (USD)', { exact: true }).nth(1).fill('7');
    await loseAnswer(page, 'saveProduct');
    await save(page);
    await shows(page, '[role=alert]', 'this may have been saved');
    await button(page, 'Save').click();
    await page.locator('.consent :focus').waitFor();
    expect(await read('skus { price }')).toEqual({ skus: [{ price: 10 }, { price: 7 }] });
  });

  it('asks before it replaces what both changed, and loses no sale that comes during the save', async () => {
    const { id, skus, page, read } = await edit();
    await fill(page, { Title: 'Mine', Stock: '15', Code: 'M' });
    await saveProduct(shop, { id, title: 'Theirs', skus: [{ ...skus[0], price: 10 }] });
    await save(page);
    expect(await errorAt(page, 'Title')).toBe('Meanwhile this became “Theirs”.');
    expect(await page.locator(':focus').inputValue()).toBe('Mine');
    await save(page);
    expect(await read('title')).toEqual({ title: 'Theirs' });
    await agree(page);

    let sales = 1;
    await page.route('/graphql', async (route) => {
      if (route.request().postData()?.includes('saveProduct') && sales-- > 0) await sellTwo(id);
      await route.continue();
    });
    await save(page);
    expect(await errorAt(page, 'Stock')).toContain('“8”');
    expect(await read('title skus { stock }')).toEqual({ title: 'Theirs', skus: [{ stock: 8 }] });
    await agree(page);
    await save(page);
    expect(await read('title skus { code stock }')).toEqual({
      title: 'Mine',
      skus: [{ code: 'M', stock: 15 }],
    });
  });

  it('keeps the form when a save fails, and shows why at the field', async () => {
    const skus = ['S', 'M', 'L', 'XL'].map((value) => ({
      price: 5,
      options: [{ key: 'Size', value }],
    }));
    const { page, read } = await edit({ skus }, { viewport: PHONE });
    const large = page.getByRole('group', { name: 'L', exact: true });
    await large.locator('summary').click();
    await fill(page, { Title: 'Bowl', Handle: 'diamond-kite', 'Price (USD)': '1,299' });
    await save(page);
    expect(await errorAt(page, 'Price (USD)')).toBe('Enter a number with up to 2 decimals.');

    await fill(page, { 'Price (USD)': '-1' });
    await large.locator('summary').click();
    await save(page);
    expect(await errorAt(page, 'Price (USD)')).toBe('This is negative.');
    expect(await large.locator(':focus').inputValue()).toBe('-1');
    await expectAccessible(page);

    await fill(page, { 'Price (USD)': '6' });
    await save(page);
    expect(await errorAt(page, 'Handle')).toContain('which another product has');

    await fill(page, { Handle: 'bowl' });
    await page.route('/graphql', (route) => route.abort());
    await save(page);
    await shows(page, '[role=alert]', 'The shop did not answer.');
    await page.unroute('/graphql');
    await save(page);
    expect(await read('title handle skus { price }')).toEqual({
      title: 'Bowl',
      handle: 'bowl',
      skus: [5, 5, 6, 5].map((price) => ({ price })),
    });
  });

  it('keeps the form of a product that was deleted meanwhile', async () => {
    const { id, page } = await edit();
    await fill(page, { Title: 'Phoenix' });
    await asAdmin(shop, `mutation { deleteProduct(id: "${id}") }`, {});
    await save(page);
    expect(await errorAt(page, 'Title')).toContain('deleted meanwhile');
    await agree(page);
    await button(page, 'Save').click();
    await page.waitForURL((url) => !url.hash.includes(id));
    await heading(page, 'Phoenix').waitFor();
  });

  it('asks before leaving, but only while something is unsaved', async () => {
    const { page } = await edit();
    const asked = [];
    page.on('dialog', (dialog) => (asked.push(dialog.type()), dialog.dismiss()));
    await fill(page, { Title: 'Saved once' });
    await save(page);
    await fill(page, { Title: 'Unsaved' });
    await follow(page, 'Orders');
    await button(page, 'Sign out').click();
    await page.evaluate('location.reload()');
    await expect.poll(() => asked).toEqual(['confirm', 'confirm', 'beforeunload']);
    expect(await page.getByLabel('Title').inputValue()).toBe('Unsaved');

    await save(page);
    await follow(page, 'Orders');
    await heading(page, 'Orders').waitFor();
    await page.goBack();
    await fill(page, { Title: 'Doomed' });
    await saveDialog(page, 'Delete');
    await heading(page, 'Products').waitFor();
    expect(asked).toHaveLength(3);
  });

  it('edits options, variants and categories by keyboard', async () => {
    const description = '<h2>Blue</h2>';
    const { page, read } = await edit({ description });
    const { keyboard } = page;
    await pressByKeyboard(button(page, 'Add option'));
    await keyboard.type('Size');
    await keyboard.press('Tab');
    await keyboard.type('Small');
    await pressByKeyboard(button(page, 'Add variant'));
    await keyboard.press('ControlOrMeta+a');
    await keyboard.type('14');
    await tabTo(page.getByLabel('Value').last());
    await keyboard.type('Large');
    await tabTo(page.getByLabel('Categories'));
    await keyboard.press('ArrowDown');
    await keyboard.type('Soft');
    await pressByKeyboard(button(page, 'Save'));
    await shows(page, '[role=status]', 'Saved.');
    expect(
      await read('description categories { name } skus { price options { key value } }'),
    ).toEqual({
      description,
      categories: [{ name: 'Soft toys' }],
      skus: [
        { price: 10, options: [{ key: 'Size', value: 'Small' }] },
        { price: 14, options: [{ key: 'Size', value: 'Large' }] },
      ],
    });

    await button(page, 'Remove variant').first().click();
    expect(await page.locator(':focus').textContent()).toContain('Add variant');
    await save(page);
    expect(await read('skus { price }')).toEqual({ skus: [{ price: 14 }] });
  });

  it('pages through a search, and hides and deletes only what is selected and in sight', async () => {
    const images = ['https://pictures.example/a.jpg'];
    await Promise.all(
      Array.from({ length: 52 }, (_, n) =>
        saveProduct(shop, {
          title: `Marble <img src=x onerror=alert(${n})>`,
          images,
          skus: [{ price: 1 }],
        }),
      ),
    );
    const count = async (search, includeHidden) =>
      (
        await asAdmin(
          shop,
          `{ products(search: "${search}", includeHidden: ${includeHidden}) { totalCount } }`,
          {},
        )
      ).products.totalCount;
    const page = await open({ viewport: PHONE });
    await follow(page, 'Products');
    await fill(page, { Search: 'top' });
    await follow(page, 'Home');
    await heading(page, 'Home').waitFor();
    await page.goBack();
    expect(await page.getByLabel('Search').inputValue()).toBe('top');
    await fill(page, { Search: 'ukulele' });
    await page.getByRole('checkbox', { name: 'Ukulele' }).check();
    await expectAccessible(page);
    await fill(page, { Search: 'marble' });
    await button(page, 'Show more').click();
    await page.locator('tbody tr').nth(51).waitFor();
    await page.getByRole('checkbox', { name: 'alert(7)' }).check();
    await saveDialog(page, 'Hide');
    await shows(page, 'tr .badge', 'Hidden');
    expect([await count('marble', false), await count('ukulele', false)]).toEqual([51, 1]);

    await fill(page, { 'Select all shown': true });
    await saveDialog(page, 'Delete');
    await shows(page, 'main', 'No product was found.');
    expect([await count('marble', true), await count('ukulele', true)]).toEqual([0, 1]);
  });
});
