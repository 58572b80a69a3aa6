import { chmod, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { startPostgres } from '@pannier/cli';
import pg from 'pg';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createScratchFolder, hasDebianPostgres } from '../harness/index.js';

const SYSTEM_PATH = '/usr/bin:/bin';

async function scratch(): Promise<string> {
  const folder = await createScratchFolder();
  onTestFinished(() => folder.remove());
  return folder.path;
}

/** Starts a server on the folder with this PATH, runs one statement, and stops it. */
async function runOn(directory: string, path: string | undefined, statement: string) {
  vi.stubEnv('PATH', path);
  const server = await startPostgres({ directory }).finally(() => vi.unstubAllEnvs());
  const client = new pg.Client(server.url);
  try {
    await client.connect();
    return (await client.query<Record<string, string>>(statement)).rows[0];
  } finally {
    await client.end();
    await server.stop();
  }
}

/** A folder of programs that lead to a real server, which gives its name as "installed". */
async function install(): Promise<string> {
  const where = `select setting from pg_config where name = 'BINDIR'`;
  const real = (await runOn(await scratch(), process.env.PATH, where))?.setting;
  const folder = await scratch();
  const commands = { postgres: 'postgres "$@" --cluster_name=installed', initdb: 'initdb "$@"' };
  for (const [name, command] of Object.entries(commands)) {
    await writeFile(join(folder, name), `#!/bin/sh\nexec "${real}"/${command}\n`);
    await chmod(join(folder, name), 0o755);
  }
  return folder;
}

it('prefers an installed PostgreSQL, and keeps the data when it comes and goes', async () => {
  const [directory, installed] = await Promise.all([scratch(), install()]);
  const read = `select note, current_setting('cluster_name') as server from notes`;
  await runOn(directory, SYSTEM_PATH, `create table notes as select 'kept' as note`);

  const withIt = await runOn(directory, `${installed}:${SYSTEM_PATH}`, read);
  expect(withIt).toEqual({ note: 'kept', server: 'installed' });
  expect(await runOn(directory, SYSTEM_PATH, read)).toEqual({ note: 'kept', server: '' });
});

it.runIf(hasDebianPostgres)('passes over a PostgreSQL of another major version', async () => {
  const path = `/usr/lib/postgresql/15/bin:${SYSTEM_PATH}`;
  const row = await runOn(await scratch(), path, 'show server_version');
  expect(row?.server_version).toMatch(/^18\./);
});
