import { readFile } from 'node:fs/promises';
import { hasChromium, launchChromium } from '@pannier/testing';
import { strToU8, zipSync } from 'fflate';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startShop, testToken } from '../harness/index.js';
import { expectAccessible, PHONE } from '../storefront/accessibility.js';
import { button, follow, openAdmin } from './admin-pages.js';

const MARKUP = '<img src=https://example.com/x onerror=alert(1)>';
const SHEET = [
  `Ding,Price,${MARKUP}`,
  `Kite,12.50,${MARKUP}`,
  'Top,3,',
  ...Array.from({ length: 12 }, (_, index) => `Ball ${index},<b>cheap</b>,`),
].join('\n');

describe.skipIf(!hasChromium)('the import page', () => {
  let shop, browser;
  beforeAll(async () => {
    [shop, browser] = await Promise.all([startShop(), launchChromium()]);
  });
  afterAll(() => Promise.all([browser.close(), shop.close()]));

  async function open() {
    const token = await testToken({ admin: true });
    const page = await openAdmin(browser, shop.url, { token, viewport: PHONE });
    page.setDefaultTimeout(60_000);
    await follow(page, 'Import');
    return page;
  }
  const shown = async () =>
    (await shop.data('{ products(first: 99) { nodes { title } } }')).products.nodes;

  it('checks a file, has its columns named, and imports it across a reload', async () => {
    const page = await open();
    const before = await shown();
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'toys.csv'));
      return transfer;
    }, SHEET);
    await page.getByText('or drop it here').dispatchEvent('drop', { dataTransfer });
    const card = page.getByRole('region', { name: 'toys.csv' });
    expect(await card.getByRole('alert').textContent()).toBe(
      'The header in row 1 has no column for the title. Say what each column holds.',
    );
    await page.getByText('Kite · Top · Ball 0').waitFor();
    await expectAccessible(page);

    await page.getByLabel('Ding', { exact: true }).selectOption({ label: 'Title' });
    await page.getByLabel('Skip bad rows').press('Space');
    await page.getByLabel('Replace the catalog').press('Space');
    await button(page, 'Check again').press('Enter');
    await card.getByText('Ready to import 2 products with 2 SKUs from a plain sheet.').waitFor();
    expect(await page.locator(':focus').textContent()).toContain('Ready to import');
    const problems = card.getByText('column "Price": "<b>cheap</b>" is not a number.');
    expect(await problems.count()).toBe(10);
    await button(card, 'Show more').click();
    expect(await problems.count()).toBe(12);
    await card.getByText(`Columns not imported: ${MARKUP}.`).waitFor();
    await expectAccessible(page);

    // What was not checked cannot be confirmed.
    await page.getByLabel('Replace the catalog').uncheck();
    await button(page, 'Check again').waitFor();
    expect(await button(page, 'Import 2 products').count()).toBe(0);
    await page.getByLabel('Replace the catalog').check();
    await button(page, 'Import 2 products').press('Enter');
    const dialog = page.getByRole('dialog');
    expect(await dialog.textContent()).toContain(`hides ${before.length} products`);
    await expectAccessible(page);
    expect(await shown()).toEqual(before);

    const blocker = new pg.Client(shop.database.url);
    await blocker.connect();
    onTestFinished(() => blocker.end());
    await blocker.query(
      `begin; select pg_advisory_xact_lock(hashtextextended('pannier catalog default', 0))`,
    );
    await button(dialog, 'Import').dblclick();
    await card.getByText('Importing…').waitFor();
    await page.reload();
    await card.getByRole('progressbar', { name: 'Reading the file' }).waitFor();
    await expectAccessible(page);
    await blocker.query('commit');
    await card.getByText('Imported 2 products with 2 SKUs from a plain sheet.').waitFor();
    await expect.poll(shown).toEqual([{ title: 'Kite' }, { title: 'Top' }]);
  }, 180_000);

  it('checks another tab of a workbook', async () => {
    const row = (...cells) =>
      `<row>${cells.map((text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`).join('')}</row>`;
    const tab = (...titles) =>
      strToU8(
        `<worksheet>${row('Title', 'Price')}${titles.map((title) => row(title, 1)).join('')}</worksheet>`,
      );
    const workbook = zipSync({
      'xl/workbook.xml': strToU8(
        '<workbook><sheet name="Toys" r:id="a"/><sheet name="Games" r:id="b"/></workbook>',
      ),
      'xl/_rels/workbook.xml.rels': strToU8(
        '<Relationships><Relationship Id="a" Target="a.xml"/><Relationship Id="b" Target="b.xml"/></Relationships>',
      ),
      'xl/a.xml': tab('Hoop'),
      'xl/b.xml': tab('Dice', 'Cards'),
    });
    const page = await open();
    await page.locator('[type=file]').setInputFiles({
      name: 'shop.xlsx',
      mimeType: 'application/zip',
      buffer: Buffer.from(workbook),
    });
    await button(page, 'Import 2 products').waitFor();
    await page.getByLabel('Tab', { exact: true }).selectOption('Toys');
    await button(page, 'Check again').click();
    await button(page, 'Import 1 product').waitFor();
    expect(await page.getByLabel('Tab', { exact: true }).inputValue()).toBe('Toys');
  });

  it('opens the file chooser by keyboard, and shows a refused upload', async () => {
    const page = await open();
    await button(page, 'Export the catalog').press('Tab');
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      page.locator(':focus').press('Space'),
    ]);
    await chooser.setFiles({ name: 'empty.csv', mimeType: 'text/csv', buffer: Buffer.alloc(0) });
    await page.getByRole('alert').getByText('The file is empty.').waitFor();
  });

  it('saves an export, but none that broke off', async () => {
    const page = await open();
    const downloads = [];
    page.on('download', (download) => downloads.push(download));
    await button(page, 'Export the catalog').click();
    await expect.poll(() => downloads, { timeout: 30_000 }).toHaveLength(1);
    expect(downloads[0].suggestedFilename()).toBe('default-catalog.csv');
    expect(await readFile(await downloads[0].path(), 'utf8')).toContain('Handle,Title');

    // No row can be made of these.
    await shop.database.query(`update product.skus set options = '[null]'`);
    await button(page, 'Export the catalog').click();
    await page.getByRole('alert').waitFor();
    expect(downloads).toHaveLength(1);
  });
});
