import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { eventually } from '@pannier/testing';
import pg from 'pg';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { codesOf, startProductService } from '../catalog/product-service.js';
import { fillCatalog, openTenant, startShop, tenantOf } from '../harness/index.js';
import { upload } from './fixtures/upload.js';

const shop = await startShop({ env: { PANNIER_DEMO: '0' } });
const replica = await startProductService({}, shop.database);
afterAll(async () => {
  await replica.close();
  await shop.close();
});

const FIELDS = `id fileName fileSize status dryRun step progress failure
  columns { name samples field doubtful } report { created hidden problems { row column reason } }`;
const START = `mutation ($id: ID!, $dryRun: Boolean! = false, $options: ImportOptionsInput) {
  startImport(id: $id, dryRun: $dryRun, options: $options) { ${FIELDS} }
}`;
const KITE = 'title,price\nKite,5\n';

let shops = 0;
const newShop = () => openTenant(shop, `shop${++shops}`);
const start = (tenant, id, rest = {}) =>
  tenant.query(START, { id, ...rest }, { token: tenant.admin });
const read = async (tenant, id) =>
  (await tenant.data(`{ import(id: "${id}") { ${FIELDS} } }`, {}, { token: tenant.admin })).import;
const titlesIn = async (tenant) =>
  (await tenant.data('{ products { nodes { title } } }')).products.nodes.map(({ title }) => title);
const count = async (table, { handle }) =>
  (await shop.database.query(`select from product.${table} where shop_id = $1`, [handle])).length;

async function untilEnded(tenant, id) {
  await expect
    .poll(async () => (await read(tenant, id)).status, { timeout: 50_000 })
    .not.toBe('RUNNING');
  return read(tenant, id);
}

async function connect() {
  const client = new pg.Client(shop.database.url);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

/** Keeps the shop's imports from writing, until the function that it gives is called. */
async function holdCatalog({ handle }) {
  const client = await connect();
  const key = `hashtextextended('pannier catalog ${handle}', 0)`;
  await client.query(`select pg_advisory_lock(${key})`);
  return () => client.query(`select pg_advisory_unlock(${key})`);
}

const untilBlocked = () =>
  expect
    .poll(
      () =>
        shop.database.query(
          `select pid from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`,
        ),
      { timeout: 50_000 },
    )
    .toHaveLength(1);

describe('a run', () => {
  it('asks what columns hold, and then imports once, on any replica', async () => {
    const tenant = await newShop();
    const elsewhere = await tenantOf(replica, tenant.handle);
    // It spans chunks, and has a NUL, which not all of PostgreSQL's types can hold.
    const file = `Ding,Preis\nKite\0,5\nTop,cheap${' '.repeat(1_100_000)}\nBall,2\n`;
    const id = await upload(tenant, file, 'Spielzeug ä.csv');
    expect(await read(elsewhere, id)).toMatchObject({
      fileName: 'Spielzeug ä.csv',
      fileSize: file.length,
      status: 'UPLOADED',
    });

    await start(elsewhere, id, { dryRun: true });
    expect(await untilEnded(tenant, id)).toMatchObject({
      status: 'FAILED',
      failure: expect.stringMatching(/^The header in row 1 has no column for the title[^-]*$/),
      columns: [{ name: 'Ding', field: null }, { name: 'Preis' }],
    });

    const map = [
      { column: 'Ding', field: 'title' },
      { column: 'Preis', field: 'price' },
    ];
    const options = { map, skipInvalid: true };
    const release = await holdCatalog(tenant);
    const clicks = await Promise.all([tenant, elsewhere].map((one) => start(one, id, { options })));
    expect(clicks.map(({ data }) => data.startImport.status)).toEqual(['RUNNING', 'RUNNING']);
    const next = await upload(tenant, KITE);
    expect(codesOf(await start(tenant, next, { dryRun: true }))).toEqual(['INVALID_STATE']);
    await untilBlocked();
    await eventually(async () => {
      expect(
        await tenant.data('{ latestImport { id step } }', {}, { token: tenant.admin }),
      ).toEqual({ latestImport: { id, step: 'READING' } });
    });
    await release();

    const imported = await untilEnded(elsewhere, id);
    expect(imported).toMatchObject({
      status: 'IMPORTED',
      step: null,
      report: { created: 2, problems: [{ column: 'Preis', reason: '"cheap" is not a number.' }] },
    });
    await eventually(async () => expect((await titlesIn(tenant)).sort()).toEqual(['Ball', 'Kite']));
    expect((await start(tenant, id, { options })).data.startImport).toEqual(imported);
    expect(codesOf(await start(tenant, id, { dryRun: true }))).toEqual(['INVALID_STATE']);
    expect(await count('import_chunks', tenant)).toBe(1);
  });

  it('fails when its replica stops, and cannot commit once it was given up', async () => {
    const tenant = await newShop();
    const id = await upload(tenant, KITE);
    const release = await holdCatalog(tenant);
    const interrupted = { status: 'FAILED', failure: expect.stringContaining('interrupted') };
    await start(tenant, id);
    await shop.product.restart();
    expect(await read(tenant, id)).toMatchObject(interrupted);

    await start(tenant, id);
    await untilBlocked();
    // As if its replica had been silent for a minute.
    await shop.database.query(
      `update product.imports set seen_at = now() - interval '1 minute' where id = $1`,
      [id],
    );
    await release();
    // The lock is had again only when that run has left.
    await holdCatalog(tenant);
    expect(await count('products', tenant)).toBe(0);
    expect(await read(tenant, id)).toMatchObject(interrupted);
    expect((await start(tenant, id)).data.startImport.status).toBe('RUNNING');
    await shop.product.restart();
  });

  it('refuses a file in another currency, unless told to ignore that', async () => {
    const tenant = await newShop();
    const id = await upload(tenant, 'title,price\nKite,$5\n');
    await start(tenant, id);
    expect((await untilEnded(tenant, id)).failure).toMatch(/^Row 2 .* sells in EUR[^-]*$/);
    expect(await titlesIn(tenant)).toEqual([]);

    await start(tenant, id, { options: { ignoreCurrency: true } });
    expect((await untilEnded(tenant, id)).status).toBe('IMPORTED');
  });

  it("ends the shop's dry run, and is refused for bad input", async () => {
    const tenant = await newShop();
    const [first, second] = [await upload(tenant, KITE), await upload(tenant, KITE)];
    await shop.database.query(
      `update product.imports set status = 'RUNNING', dry_run = true where id = $1`,
      [first],
    );
    expect(codesOf(await start(tenant, 'unknown'))).toEqual(['NOT_FOUND']);
    const options = { map: [{ column: ' ', field: 'title' }] };
    expect((await start(tenant, second, { options })).errors).toMatchObject([
      { extensions: { field: 'options.map[0].column' } },
    ]);
    expect(await read(tenant, first)).toMatchObject({ status: 'RUNNING' });

    await start(tenant, second, { dryRun: true });
    expect((await read(tenant, first)).failure).toContain('another file');
  });
});

describe('an upload', () => {
  it('is for admins, as all the rest is', async () => {
    const tenant = await tenantOf(shop.product, (await newShop()).handle);
    const id = await upload(tenant, KITE);
    const customer = { ...tenant, admin: tenant.customer };
    await expect(upload(customer, KITE)).rejects.toThrow('FORBIDDEN');
    expect(codesOf(await start(customer, id))).toEqual(['FORBIDDEN']);
    expect(
      codesOf(await tenant.query(`{ import(id: "${id}") { id } latestImport { id } }`)),
    ).toEqual(['UNAUTHENTICATED', 'UNAUTHENTICATED']);
    expect((await fetch(`${tenant.url}/_pannier/export`)).status).toBe(401);
  });

  it('leaves nothing when it is empty, too large or cut short', async () => {
    const tenant = await tenantOf(shop.product, (await newShop()).handle);
    const open = (length) =>
      request(`${tenant.url}/_pannier/imports`, {
        method: 'POST',
        headers: {
          ...tenant.headers,
          authorization: `Bearer ${tenant.admin}`,
          'content-length': length,
        },
      }).on('error', () => {});
    await expect(upload(tenant, '')).rejects.toThrow('The file is empty.');
    await expect(upload(tenant, KITE, 'a\0')).rejects.toThrow('control character');

    const large = open(501 * 2 ** 20);
    large.write(KITE);
    const [refusal] = await once(large, 'response');
    expect([refusal.statusCode, await text(refusal)]).toEqual([
      413,
      expect.stringContaining('500 MB'),
    ]);
    large.destroy();

    const cut = open(3_000_000);
    cut.write(Buffer.alloc(1_500_000));
    await eventually(async () => expect(await count('import_chunks', tenant)).toBe(1));
    cut.destroy();
    await eventually(async () => expect(await count('imports', tenant)).toBe(0));
  });

  it('is kept among the last three, for a day', async () => {
    const tenant = await newShop();
    const ids = [];
    for (let turn = 0; turn < 4; turn++) ids.push(await upload(tenant, KITE));
    expect(await read(tenant, ids[0])).toBeNull();
    await shop.database.query(
      `update product.imports set seen_at = now() - interval '25 hours' where id = any($1)`,
      [ids.slice(1, 3)],
    );
    await shop.product.restart();
    await eventually(async () => expect(await count('import_chunks', tenant)).toBe(1));
    expect(await read(tenant, ids[3])).toMatchObject({ status: 'UPLOADED' });
  });
});

describe('an export', async () => {
  const tenant = await tenantOf(shop, 'default');
  const download = () =>
    fetch(`${shop.url}/_pannier/export`, { headers: { authorization: `Bearer ${tenant.admin}` } });

  it('is whole, or fails', async () => {
    await fillCatalog(shop.database, 300);
    const whole = await download();
    expect(whole.headers.get('content-disposition')).toContain('default-catalog.csv');
    expect((await whole.text()).match(/Toy \d+/g)).toHaveLength(300);

    // No row can be made of this, on the second page of products.
    await shop.database.query(`update product.skus set options = '[null]' where id = 'p300-1'`);
    const broken = await download();
    expect(broken.status).toBe(200);
    await expect(broken.text()).rejects.toThrow('terminated');
  });
});
