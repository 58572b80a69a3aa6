import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres } from '@pannier/cli';
import { type Client, spawnService, testEnvironment } from '@pannier/e2e';
import { createTestDatabase } from '@pannier/testing';
import pg from 'pg';
import { seedShop, shopHandle, type ShopSize } from './shop-data.js';
import type { Teardown } from './teardown.js';

export interface BenchDatabase {
  url: string;
  client: pg.Client;
  size: ShopSize;
  /** Where the pages of products begin, all over one shop's catalog, or the second of each shop. */
  cursors: string[];
}

interface Page {
  products: { pageInfo: { endCursor: string } };
}

const PAGES = 190;
const PAGE_SIZE = 50;

/** Starts the embedded PostgreSQL as it ships, but counting statements, and gives its URL. */
export async function startDatabaseServer(teardown: Teardown): Promise<string> {
  const directory = await mkdtemp(join(tmpdir(), 'pannier-bench-'));
  teardown.add(() => rm(directory, { recursive: true, force: true }));

  const first = await startPostgres({ directory });
  const client = new pg.Client(first.url);
  await client.connect();
  await client.query(`alter system set shared_preload_libraries = 'pg_stat_statements'`);
  await client.end();
  await first.stop();

  const server = await startPostgres({ directory });
  teardown.add(() => server.stop());
  return server.url;
}

export async function createShopDatabase(
  serverUrl: string,
  size: ShopSize,
  teardown: Teardown,
): Promise<BenchDatabase> {
  const { url } = await createTestDatabase(serverUrl);
  const client = new pg.Client(url);
  await client.connect();
  teardown.add(() => client.end());
  await client.query('create extension pg_stat_statements');

  // The services make their own tables.
  const env = testEnvironment({ DATABASE_URL: url, PANNIER_DEMO: '0' });
  for (const name of ['cart', 'product'] as const) await (await spawnService(name, env)).stop();
  await seedShop(client, size);
  const product = await spawnService('product', env);
  try {
    return { url, client, size, cursors: await listCursors(product, size) };
  } finally {
    await product.stop();
  }
}

async function listCursors(product: Client, { shops, products }: ShopSize): Promise<string[]> {
  if (shops === 1 || products / (shops ?? 1) <= PAGE_SIZE) return [];
  const cursors: string[] = [];
  while (cursors.length < (shops ?? PAGES)) {
    const headers =
      shops === undefined ? undefined : { 'x-pannier-shop': shopHandle(cursors.length) };
    const { products: page } = await product.data<Page>(
      `query($after: String) { products(first: ${PAGE_SIZE}, after: $after) { pageInfo { endCursor } } }`,
      { after: shops === undefined ? cursors.at(-1) : undefined },
      { headers },
    );
    cursors.push(page.pageInfo.endCursor);
  }
  return cursors;
}

/** As PostgreSQL itself counts them, `begin` and `commit` too. */
export async function countStatements({ client }: BenchDatabase): Promise<number> {
  const { rows } = await client.query<{ calls: string }>(
    'select sum(calls) as calls from pg_stat_statements(false)',
  );
  return Number(rows[0]?.calls);
}
