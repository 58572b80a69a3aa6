import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres } from '@pannier/cli';
import { hasChromium, hasRedis } from '@pannier/testing';
import pg from 'pg';

/** Starts the embedded PostgreSQL for the whole run, unless TEST_DATABASE_URL names a server. */
export async function setup(): Promise<(() => Promise<void>) | undefined> {
  reportMissingPrograms();
  if (process.env.TEST_DATABASE_URL) return undefined;

  const directory = await mkdtemp(join(tmpdir(), 'pannier-tests-'));
  const postgres = await startPostgres({ directory });
  await turnOffDurability(postgres.url);
  process.env.TEST_DATABASE_URL = postgres.url;
  return async () => {
    await postgres.stop();
    await rm(directory, { recursive: true, force: true });
  };
}

/** No test crashes this server, and each dropped database would wait for a flush of all others. */
async function turnOffDurability(url: string): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  await client.query('alter system set fsync = off');
  await client.query('alter system set full_page_writes = off');
  await client.query('select pg_reload_conf()');
  await client.end();
}

function reportMissingPrograms(): void {
  const programs = { 'redis-server': hasRedis, Chromium: hasChromium };
  for (const [name, installed] of Object.entries(programs)) {
    if (!installed)
      console.warn(`${name} is not installed, so the suites that need it are skipped.`);
  }
}
