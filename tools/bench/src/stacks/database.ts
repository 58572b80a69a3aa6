import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres } from '@pannier/cli';
import { spawnService, testEnvironment } from '@pannier/e2e';
import { createTestDatabase } from '@pannier/testing';
import pg from 'pg';
import { seedShop, type ShopSize } from './shop-data.js';
import type { Teardown } from './teardown.js';

export interface BenchDatabase {
  url: string;
  client: pg.Client;
  size: ShopSize;
  /** Where the pages of products begin, all over the catalog. */
  cursors: string[];
}

interface Edges {
  products: { edges: { cursor: string }[] };
}

const PAGES = 190;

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
  await (await spawnService('cart', env)).stop();
  const product = await spawnService('product', env);
  try {
    await seedShop(client, size);
    const cursors: string[] = [];
    while (size.shops === undefined && cursors.length < PAGES) {
      const { products } = await product.data<Edges>(
        'query($after: String) { products(first: 50, after: $after) { edges { cursor } } }',
        { after: cursors.at(-1) },
      );
      cursors.push(...products.edges.slice(-1).map((edge) => edge.cursor));
    }
    return { url, client, size, cursors };
  } finally {
    await product.stop();
  }
}

/** As PostgreSQL itself counts them, `begin` and `commit` too. */
export async function countStatements({ client }: BenchDatabase): Promise<number> {
  const { rows } = await client.query<{ calls: string }>(
    'select sum(calls) as calls from pg_stat_statements(false)',
  );
  return Number(rows[0]?.calls);
}
