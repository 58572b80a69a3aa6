import { createServer } from 'node:http';
import { createTestDatabase, eventually, listenOnLoopback } from '@pannier/testing';
import { saveFile } from '@pannier/testing/save-file';
import pg from 'pg';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { Merchant, Shopper } from '../carts/testing/index.js';
import { codesOf } from '../catalog/product-service.js';
import { openTenant, runPannier, startShop, tenantOf } from '../harness/index.js';
import { getAt, shopAt } from './fixtures/get-at.js';
import { makeGoods } from './isolation/goods.js';
import { Rows } from './isolation/rows.js';

const shop = await startShop({ env: { PANNIER_PRIVATE_WEBHOOKS: '1' } });
const receiver = createServer((_request, response) => response.end());
const receiverUrl = `http://127.0.0.1:${await listenOnLoopback(receiver)}`;
afterAll(() => shop.close().then(() => void receiver.close()));

async function readRows({ url }, tenants) {
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  return (await Rows.save(client, [])).read(tenants);
}

const run = (line: string, ...more: string[]) =>
  runPannier([...line.split(' '), ...more], { env: shop.env });
async function output(line: string, ...more: string[]) {
  const { code, stdout, stderr } = await run(line, ...more);
  expect(code, stderr).toBe(0);
  return stdout;
}

it('creates a shop that is served at once, and imports, exports and signs for it alone', async () => {
  const original = await readRows(shop.database, [await tenantOf(shop, 'default')]);
  expect(await getAt(shop, 'tea.localhost', '/')).toEqual({
    status: 404,
    text: expect.stringContaining('no shop at this address'),
  });
  expect(
    await output(
      'shop create tea --currency JPY --domain tea.example --domain cha.example --name',
      'Tea House',
    ),
  ).toContain('http://tea.localhost:4000/');
  expect((await getAt(shop, 'tea.localhost', '/')).text).toContain('<title>Tea House</title>');
  expect(await output('shop list')).toBe(
    'default\topen\tUSD\tPannier\ntea\topen\tJPY\tTea House\ttea.example,cha.example\n',
  );

  // The demo has a product of this title, a category of this name and, for a copy, this code.
  const [{ title, sku_code: code }] = await shop.database.query(
    'select title, sku_code from product.products',
  );
  const [{ name }] = await shop.database.query('select name from product.categories');
  const file = await saveFile(`Name,SKU,Price,Stock,Category\n"${title}",${code},1200,5,"${name}"`);
  expect(JSON.parse(await output('import --shop tea --replace --json', file))).toMatchObject({
    created: 1,
    hidden: 0,
    newCategories: 1,
  });
  await output('import --shop tea', await saveFile(`SKU,Stock\n${code},9`));
  expect((await getAt(shop, 'cha.example', '/')).text).toContain('¥1,200');
  const exported = await output('export --shop tea');
  expect(exported.trim().split('\n')).toEqual([
    expect.any(String),
    expect.stringMatching(/,9,.*,1200,/),
  ]);
  expect(await readRows(shop.database, [await tenantOf(shop, 'default')])).toEqual(original);

  const tea = await tenantOf(shop, 'tea');
  const codes = [];
  for (const flags of ['--admin --shop tea', '--admin', '--operator', '--shop tea']) {
    const token = (await output(`token ${flags}`)).trim();
    for (const client of [tea, shop])
      codes.push(codesOf(await client.query('{ orders { nodes { id } } }', {}, { token })).join());
  }
  expect(codes).toEqual(['', 'FORBIDDEN', 'FORBIDDEN', '', '', '', '', 'FORBIDDEN']);
});

it.each([
  ['shop create Big --name B --currency EUR', 'HANDLE should be 1 to 63 lowercase letters'],
  ['shop create big --name B --currency EURO', '--currency is not an ISO 4217 code'],
  ['shop create big --name B --currency EUR --domain a/b', '--domain is not a host name'],
  ['export --shop nobody', 'There is no shop with the handle "nobody".'],
  ['shop close nobody', 'There is no shop with the handle "nobody".'],
  ['shop remove default', 'The default shop cannot be removed.'],
  ['token --operator --shop tea', 'cannot be used with'],
])('refuses "%s"', async (line, reason) => {
  expect(await run(line)).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining(reason),
  });
});

it('erases a closed shop and no other, and never gives its handle out again', async () => {
  const [gone, kept] = [
    await openTenant(shop, 'gone', { domains: ['gone.example'] }),
    await openTenant(shop, 'kept'),
  ];
  for (const tenant of [gone, kept]) await makeGoods(tenant, receiverUrl);
  await output('import --shop gone', await saveFile('Name,SKU,Price\nTop,T-1,3'));
  const rows = await readRows(shop.database, [kept]);
  expect((await run('shop remove gone')).stderr).toContain('is open. Close it first');

  await output('shop close gone');
  await eventually(async () => expect(await shopAt(shop, 'gone.example')).toBe(403));
  await output('shop remove gone');
  expect(await readRows(shop.database, [gone])).toMatchObject([
    { name: 'product.shops', json: expect.stringMatching(/"name": null.*"removed": true/) },
  ]);
  expect(await readRows(shop.database, [kept])).toEqual(rows);
  expect(await shopAt(shop, 'gone.localhost')).toBe(404);
  expect(await output('shop list')).not.toContain('gone');
  expect((await run('shop open gone')).stderr).toContain('There is no shop');
  await expect(openTenant(shop, 'gone')).rejects.toThrow('has or had');
  await openTenant(shop, 'next', { domains: ['gone.example'] });
});

it('erases carts from a database of their own, and nothing until it is told of that', async () => {
  const products = await createTestDatabase();
  onTestFinished(products.drop);
  const apart = (line: string) =>
    runPannier(line.split(' '), { env: { DATABASE_URL: products.url } });
  await new Shopper(await openTenant(shop, 'apart')).fill();
  for (const line of ['shop create apart --name A --currency EUR', 'shop close apart'])
    await apart(line);

  expect((await apart('shop remove apart')).stderr).toContain('--cart-database');
  expect((await apart('shop list')).stdout).toContain('apart');
  expect((await apart(`shop remove apart --cart-database ${shop.database.url}`)).code).toBe(0);
  expect(await shop.database.query(`select from cart.carts where shop_id = 'apart'`)).toEqual([]);
});

it('backs up and restores every shop, without the files that wait for an import', async () => {
  const tenants = [
    await tenantOf(shop, 'default'),
    await openTenant(shop, 'saved', { currency: 'KWD', domains: ['saved.example'] }),
  ];
  const ids = await makeGoods(tenants[1], receiverUrl);
  const rows = await readRows(shop.database, tenants);
  const file = await saveFile('');
  await output('backup', file);
  const database = await createTestDatabase();
  onTestFinished(database.drop);
  await runPannier(['restore', file], { env: { DATABASE_URL: database.url } });
  const uploads = ['product.imports', 'product.import_chunks'];
  expect(await readRows(database, tenants)).toEqual(
    rows.filter(({ name }) => !uploads.includes(name)),
  );

  const restored = await startShop({ database });
  onTestFinished(restored.close);
  const saved = await tenantOf(restored, 'saved');
  expect(await shopAt(restored, 'saved.example')).toBe('saved');
  expect((await new Merchant(saved, saved.admin).order(ids.order))?.price).toBe(10);
  const merchant = new Merchant(saved, saved.admin);
  expect((await merchant.money((await merchant.buy(await merchant.list())).id)).number).toBe(1003);
});
