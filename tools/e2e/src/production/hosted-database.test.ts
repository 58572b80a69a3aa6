import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createTestDatabase } from '@pannier/testing';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Merchant, Shopper } from '../carts/testing/index.js';
import { fixturePath, createScratchFolder, runPannier, startShop } from '../harness/index.js';
import { readWholeShop, withShop } from '../upgrades/stored-shop.js';

const FIXTURE = fixturePath('0.1.0.sql');
const backup = await readFile(FIXTURE, 'utf8');
const shown = JSON.parse(await readFile(fixturePath('0.1.0.json'), 'utf8'));

async function emptyDatabase(query = '') {
  const database = await createTestDatabase();
  onTestFinished(() => database.drop());
  return { ...database, url: database.url + query };
}

async function restore(database, text, ...flags) {
  const folder = await createScratchFolder();
  onTestFinished(folder.remove);
  const file = join(folder.path, 'shop.sql');
  await writeFile(file, text);
  const env = { DATABASE_URL: database.url };
  expect((await runPannier(['restore', file, ...flags], { env })).stderr).toBe(
    'Restored the shop.\n',
  );
}

const tablesIn = async (database, schema) =>
  (await database.query('select tablename from pg_tables where schemaname = $1', [schema])).map(
    ({ tablename }) => tablename,
  );

/** The fixture, with a subgraph's tables and functions made in another schema. */
const misplace = (text, schema, place) =>
  text
    .replace(`create schema ${schema};`, `create schema ${schema};\ncreate schema ${place};`)
    .replace(`search_path = ${schema}, public`, `search_path = ${place}`)
    .replaceAll(
      new RegExp(`(?<=^(?:copy|truncate|analyze|select setval).*)\\b${schema}\\.`, 'gm'),
      `${place}.`,
    );

describe('with ?options= in the URL', () => {
  const options = '?options=-c%20statement_timeout%3D5000';

  it('the tables are made in their schemas', async () => {
    const database = await emptyDatabase(options);
    await withShop(database, (shop) => shop.data('{ cart(id: 1) { items { product { id } } } }'));
    expect(await tablesIn(database, 'public')).toEqual([]);
  });

  it.each([
    ['product', 'public', options],
    ['cart', 'public', options],
    ['product', 'public', ''],
    ['product', 'mine', '?options=-csearch_path%3Dmine'],
  ])(
    'the %s tables that 0.1.0 put in %s move, and nothing else (%s)',
    async (schema, place, query) => {
      const database = await emptyDatabase(query);
      await restore(database, misplace(backup, schema, place));
      await database.query(`create table ${place}.invoices (id int)`);
      expect(await tablesIn(database, schema)).toEqual([]);

      expect(await readWholeShop(database)).toEqual(shown);
      expect(await tablesIn(database, place)).toEqual(['invoices']);
      await withShop(database, async (shop) => {
        const merchant = await Merchant.of(shop);
        const variant = await merchant.list({ stock: 3 });
        const [{ id }] = [await merchant.buy(variant), await merchant.buy(variant)];
        await merchant.cancel(id);
        expect(await merchant.stockOf(variant)).toBe(2);
      });
    },
  );

  it('two sets of tables are refused, and without it the stray one is ignored', async () => {
    const database = await emptyDatabase();
    await restore(database, misplace(backup, 'product', 'public'));
    await restore(database, backup, '--replace');
    await expect(
      startShop({ database: { ...database, url: database.url + options } }),
    ).rejects.toThrow(`Both "product" and "public" hold Pannier's product tables.`);
    expect(await readWholeShop(database)).toEqual(shown);
  });
});

it('restores, replaces and runs for an account that owns only the schemas', async () => {
  const owner = await createTestDatabase();
  const url = new URL(owner.url);
  const name = url.pathname.slice(1);
  await owner.query(`
    create role ${name} login password 'secret';
    create schema product authorization ${name};
    create schema cart authorization ${name}`);
  onTestFinished(() =>
    owner.query(`drop owned by ${name} cascade; drop role ${name}`).then(owner.drop),
  );
  const database = {
    ...owner,
    url: Object.assign(url, { username: name, password: 'secret' }).href,
  };

  await restore(database, backup);
  expect(await readWholeShop(database)).toEqual(shown);
  const { stdout } = await runPannier(['backup'], { env: { DATABASE_URL: database.url } });
  await withShop(database, (shop) => new Shopper(shop).fill());
  await restore(database, stdout, '--replace');
  expect(await readWholeShop(database)).toEqual(shown);
});
