import { fileURLToPath } from 'node:url';
import { createTestDatabase } from '@pannier/testing';
import { saveFile } from '@pannier/testing/save-file';
import { expect, it, onTestFinished } from 'vitest';
import { createScratchFolder, fixturePath, runPannier, testEnvironment } from '../harness/index.js';
import { withShop } from '../upgrades/stored-shop.js';

const SAMPLE = fileURLToPath(new URL('../../../../docs/products.csv', import.meta.url));

async function storedShop() {
  const database = await createTestDatabase();
  onTestFinished(() => database.drop());
  const env = { DATABASE_URL: database.url };
  await runPannier(['restore', fixturePath('0.2.0.sql')], { env });
  return { database, env, orders: () => database.query('select from cart.orders') };
}

it("leads from the demo to a shop of one's own, as the README does", async () => {
  const folder = await createScratchFolder();
  onTestFinished(() => folder.remove());
  const pannier = (...args) => runPannier(args, { cwd: folder.path });

  expect((await pannier('reset')).stdout).toMatch(/^There is no shop in .*database\.\n$/);

  const euros = await saveFile('title;price\nDrachen;12,50 €');
  const refused = await pannier('import', euros, '--skip-invalid');
  expect(refused).toMatchObject({ code: 1, stdout: '' });
  expect(refused.stderr).toMatch(/^Row 2 .*"€".* USD.*pannier reset --name NAME --currency EUR/s);

  const reset = await pannier('reset', '--name', 'Kite Shop', '--currency', 'eur', '--yes');
  expect(reset.stdout).toMatch(/^Erased .*\nThe shop "Kite Shop" is empty, and sells in EUR/);
  expect((await pannier('import', SAMPLE)).stdout).toMatch(/^Imported 3 products with 3 SKUs/);
  expect((await pannier('import', euros)).code).toBe(0);

  const { stdout } = await pannier('backup');
  expect(stdout).toContain('Kite Shop');
  expect(stdout.match(/^currency\t.*$/gm)).toEqual(['currency\tEUR', 'currency\tEUR']);
  expect(stdout).not.toMatch(/59eb8|\/demo\/|WELCOME10/);
});

it('erases nothing without a yes, with bad flags, or under a running shop', async () => {
  const { database, env, orders } = await storedShop();
  const before = await orders();
  const refusal = async (flags, input) => {
    const { code, stderr } = await runPannier(['reset', ...flags], { env, input });
    expect(code).toBe(1);
    return stderr;
  };

  expect(await refusal([])).toMatch(/erases every shop in postgres.*Nothing was erased.*--yes/s);
  expect(await refusal([], 'no\n')).toContain('Nothing was erased');
  expect(await refusal(['-y', '--name', 'A', '--currency', 'EURO'])).toMatch(/^--currency is not/);
  expect(await refusal(['-y', '--name', ' ', '--currency', 'EUR'])).toMatch(/^--name /);
  expect(await refusal(['-y', '--currency', 'EUR'])).toContain('both --name and --currency');
  await withShop(database, async () =>
    expect(await refusal(['-y'])).toMatch(/^Pannier is running/),
  );
  expect(before).not.toEqual([]);
  expect(await orders()).toEqual(before);
});

it.each([
  ['a later migration', `insert into product.migrations (version, name) values (999, 'later')`],
  ['another under a known number', `update product.migrations set name = 'x' where version = 14`],
])('is named by a start that meets %s, and takes all that it made', async (_, record) => {
  const { database, env } = await storedShop();
  await database.query(`${record};
    create type product.mood as enum ('glad');
    create table product.brands (id serial, mood product.mood);
    create view product.makers as select from product.brands;
    create sequence product.tickets`);
  const start = await runPannier(['start'], {
    env: testEnvironment({ ...env, PANNIER_PORT: '0' }),
  });
  expect(start.stderr).toMatch(/erase all data with "pannier reset"\.\n$/);

  expect((await runPannier(['reset'], { env, input: 'Y\n' })).code).toBe(0);
  expect(
    await database.query(`select objid from pg_depend where refclassid = 'pg_namespace'::regclass
      and refobjid in ('product'::regnamespace, 'cart'::regnamespace)`),
  ).toEqual([]);
  const demo = await withShop(database, (shop) => shop.data('{ cart(id: 1) { subTotal } }'));
  expect(demo).toEqual({ cart: { subTotal: 79.96 } });
});
