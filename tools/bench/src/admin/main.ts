import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres } from '@pannier/cli';
import { startShop, testEnvironment, testToken } from '@pannier/e2e';
import { createTestDatabase, launchChromium } from '@pannier/testing';
import type { Page } from 'playwright-core';
import { COMMON_WORD, writeShopFile } from '../import/shop-file.js';
import { timeCommand } from '../import/time-command.js';
import { figure, printTable } from '../table.js';

/** Numbers of products, which the command line can replace. */
const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1000, 100_000];
const ROUNDS = 5;

/** An owner's visit. Each step ends when its outcome is on the screen. */
const steps: Record<string, (page: Page) => Promise<void>> = {
  async 'Load Home'(page) {
    await page.goto(`/admin/#token=${await testToken({ admin: true })}`);
    await until(page, 'h2', 'Low stock');
  },
  async 'List products'(page) {
    await page.click('nav a[href="#/products"]');
    await until(page, '.product');
  },
  async 'Show more'(page) {
    await page.click('text=Show more');
    await until(page, 'tr:nth-child(100)');
  },
  async Search(page) {
    await page.fill('[name=search]', COMMON_WORD);
    await page.waitForFunction(
      `[...document.querySelectorAll('.product')].every((row) => row.textContent.includes('${COMMON_WORD}'))`,
    );
  },
  async 'Hide 50'(page) {
    await page.click('text=Select all shown');
    await page.click('text="Hide"');
    await page.click('dialog .primary');
    await until(page, '[role=status]', 'Hid');
  },
  async 'Open a product'(page) {
    await page.click('.product a');
    await until(page, '[name=title]');
  },
  async 'Save it'(page) {
    await page.fill('[name="skus.0.price"]', String(Date.now() % 1000));
    await page.click('text="Save"');
    await until(page, '[role=status]', 'Saved');
  },
};

const rows = Object.keys(steps).map((Step): Record<string, string> => ({ Step }));
const folder = await mkdtemp(join(tmpdir(), 'pannier-bench-'));
const [postgres, browser] = await Promise.all([
  startPostgres({ directory: folder }),
  launchChromium(),
]);
try {
  for (const size of sizes) await measure(size);
  printTable('Admin pages', rows);
} finally {
  await Promise.all([browser.close(), postgres.stop()]);
  await rm(folder, { recursive: true, force: true });
}

async function measure(size: number): Promise<void> {
  const database = await createTestDatabase(postgres.url);
  const env = { DATABASE_URL: database.url, PANNIER_DEMO: '0', PANNIER_VALUE_CACHE: '0' };
  await writeShopFile(join(folder, 'shop.csv'), size);
  await timeCommand(['import', join(folder, 'shop.csv')], testEnvironment(env));
  const shop = await startShop({ database, env });
  const times = rows.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round += 1) {
    // `waitForFunction` needs `eval`.
    const page = await browser.newPage({ baseURL: shop.url, bypassCSP: true });
    for (const [index, step] of Object.values(steps).entries()) {
      const start = performance.now();
      await step(page);
      times[index]?.push(performance.now() - start);
    }
    await page.close();
  }
  await shop.close();
  rows.forEach((row, index) => {
    const median = times[index]?.sort((one, other) => one - other)[ROUNDS >> 1] ?? 0;
    row[`${figure(size)} products`] = `${figure(median)} ms`;
  });
}

/** Looks on every frame. A locator looks ever less often, which would round the times up. */
async function until(page: Page, selector: string, text = ''): Promise<void> {
  await page.waitForFunction(
    `[...document.querySelectorAll('${selector}')].some((one) => one.textContent.includes('${text}'))`,
  );
}
