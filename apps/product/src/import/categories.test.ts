import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { readAllCategories } from '../categories/store.js';
import { exportCatalog } from '../export/export-catalog.js';
import { openTestCatalog } from './testing/test-catalog.js';

const catalog = await openTestCatalog();
afterAll(() => catalog.close());
beforeEach(() => catalog.clear());

const names = async () => (await readAllCategories(catalog)).map(({ name }) => name);
const sheet = (...rows: string[]) => ['Name,Price,Category', ...rows].join('\n');

it('makes and counts missing ancestors, and spells a child as its parent is spelt', async () => {
  await catalog.import(sheet('Top,1,Toys'));
  const report = await catalog.import(sheet('Car,1,TOYS > Wood > Beech', 'Bus,1,toys > wood'));
  expect(report.newCategories).toBe(2);
  expect(await names()).toEqual(['Toys', 'Toys > Wood', 'Toys > Wood > Beech']);
});

it('keeps the tree through an export, and counts only what a replace left empty', async () => {
  await catalog.import(sheet('Car,1,Toys > Wood > Beech', 'Cup,1,Home > Kitchen'));
  await catalog.import(sheet('Car,1,Toys > Tin', 'Pot,1,Garden'), { replace: true });
  const output = new PassThrough();
  const [file, summary] = await Promise.all([text(output), exportCatalog(catalog, output)]);
  expect(summary.emptyCategories).toBe(2);

  await catalog.clear();
  await catalog.import(file);
  expect(await names()).toEqual(['Garden', 'Home', 'Home > Kitchen', 'Toys', 'Toys > Tin']);
});
