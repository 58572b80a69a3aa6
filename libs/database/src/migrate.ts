import { type Kysely, sql, type Transaction } from 'kysely';
import { DatabaseSetupError } from './connection.js';
import type { Database } from './database.js';
import { type Migration, readMigrations } from './migration-files.js';

export interface MigrateOptions<Tables> {
  /** Fills a schema that was just made, in the transaction that made it, and so exactly once. */
  onCreate?: (transaction: Transaction<Tables>) => Promise<void>;
}

/** What every schema holds before its first migration. */
export const bookkeepingTables = `create table if not exists migrations (
  version integer primary key,
  name text not null,
  applied_at timestamptz not null default now()
);
create table if not exists fixed_settings (name text primary key, value text not null);
`;

/**
 * Brings the schema up to date with the `NNNN-name.sql` files below `directory`, all or nothing.
 * Replicas that start together take turns, and a schema from a later release is refused.
 */
export async function migrate<Tables>(
  database: Database<Tables>,
  directory: URL,
  { onCreate }: MigrateOptions<Tables> = {},
): Promise<void> {
  const { schema } = database;
  const migrations = await readMigrations(directory);
  await whileLocked(database.sql, (connection) =>
    connection.transaction().execute(async (transaction) => {
      const version = await readVersion(transaction, schema);
      if (version > migrations.length) {
        throw new DatabaseSetupError(
          `The database is newer than this release of Pannier: its "${schema}" schema is at version ` +
            `${version}, and this release knows ${migrations.length}. Upgrade Pannier, or restore a backup.`,
        );
      }
      for (const migration of migrations.slice(version)) await apply(transaction, migration);
      if (version === 0) await onCreate?.(transaction);
    }),
  );
}

/**
 * The lock is taken before the transaction begins, so that the transaction sees the tables that
 * the last holder made. All schemas share it, because extensions belong to the whole database.
 */
function whileLocked<Tables>(
  database: Kysely<Tables>,
  work: (connection: Kysely<Tables>) => Promise<void>,
): Promise<void> {
  return database.connection().execute(async (connection) => {
    await sql`select pg_advisory_lock(hashtext('pannier migrations'))`.execute(connection);
    try {
      await work(connection);
    } finally {
      await sql`select pg_advisory_unlock(hashtext('pannier migrations'))`.execute(connection);
    }
  });
}

async function readVersion<Tables>(
  transaction: Transaction<Tables>,
  schema: string,
): Promise<number> {
  // "create schema if not exists" would need the right to create one even when it exists.
  const found = await sql`select from pg_namespace where nspname = ${schema}`.execute(transaction);
  if (found.rows.length === 0) await sql`create schema ${sql.id(schema)}`.execute(transaction);

  await sql.raw(bookkeepingTables).execute(transaction);
  const { rows } = await sql<{ version: number | null }>`
    select max(version) as version from migrations
  `.execute(transaction);
  return rows[0]?.version ?? 0;
}

async function apply<Tables>(
  transaction: Transaction<Tables>,
  { version, name, text }: Migration,
): Promise<void> {
  await sql.raw(text).execute(transaction);
  await sql`insert into migrations (version, name) values (${version}, ${name})`.execute(
    transaction,
  );
}
