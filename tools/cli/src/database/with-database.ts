import { type Environment, readSettings, setting } from '@pannier/graphql-server';

import { findDataFolder } from '../data/data-folder.js';
import { type Lease, leaseDatabase } from '../postgres/lease.js';

const databaseSetting = { DATABASE_URL: setting.url('postgres', 'postgresql').optional() };

/** Lends the URL of the shop's database, as it is. The embedded one comes with its lease. */
export async function withDatabase<Result>(
  environment: Environment,
  use: (url: string, lease?: Lease) => Promise<Result>,
): Promise<Result> {
  const { DATABASE_URL } = readSettings(databaseSetting, environment);
  if (DATABASE_URL !== undefined) return use(DATABASE_URL);

  const lease = await leaseDatabase(findDataFolder(environment));
  try {
    return await use(lease.url, lease);
  } finally {
    await lease.release();
  }
}

/** Where the database is, without its credentials. */
export function describeDatabase(url: string, lease: Lease | undefined): string {
  if (lease) return lease.directory;
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${host}${pathname}`;
}
