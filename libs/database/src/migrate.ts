import { sql, type Transaction } from 'kysely';
import { type Database, openDatabase } from './database.js';
import { type Migration, readMigrations } from './migration-files.js';
import { DatabaseSetupError } from './setup-error.js';
import { adoptStrayTables } from './stray-tables.js';

export interface MigrateOptions<Tables> {
  /** Fills a schema that was just made, in the transaction that made it, and so exactly once. */
  onCreate?: (transaction: Transaction<Tables>) => Promise<void>;
  /** What SQL cannot fill, by the name of its migration. It runs once, after the last migration. */
  backfills?: Record<string, (transaction: Transaction<Tables>) => Promise<void>>;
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
  { onCreate, backfills }: MigrateOptions<Tables> = {},
): Promise<void> {
  const { schema } = database;
  const migrations = await readMigrations(directory);
  await whileLocked(database, async (transaction) => {
    await sql.raw(createSchema(schema)).execute(transaction);
    await adoptStrayTables(transaction, database, migrations);
    const version = await readVersion(transaction, schema, migrations);
    const pending = migrations.slice(version);
    for (const migration of pending) await apply(transaction, migration);
    for (const { name } of pending) await backfills?.[name]?.(transaction);
    if (version === 0) await onCreate?.(transaction);
  });
}

/** "create schema if not exists" would need the right to create one even when it exists. */
export function createSchema(schema: string): string {
  return `do $$ begin if to_regnamespace('${schema}') is null then create schema ${schema}; end if; end $$;`;
}

/**
 * Works on a connection of its own, which has the long deadline and whose end frees the lock. That
 * is taken before the transaction begins, so that the transaction sees the tables that the last
 * holder made. All schemas share it, because extensions belong to the whole database.
 */
async function whileLocked<Tables>(
  { url, schema }: Database<Tables>,
  work: (transaction: Transaction<Tables>) => Promise<void>,
): Promise<void> {
  const database = await openDatabase<Tables>({ url, schema, maxConnections: 1 });
  try {
    await database.sql.connection().execute(async (connection) => {
      await sql`select pg_advisory_lock(hashtext('pannier migrations'))`.execute(connection);
      await connection.transaction().execute(work);
    });
  } finally {
    await database.close();
  }
}

/** Refuses a migration that this release lacks, be it a later one or another under the same number. */
async function readVersion<Tables>(
  transaction: Transaction<Tables>,
  schema: string,
  known: readonly Migration[],
): Promise<number> {
  await sql.raw(bookkeepingTables).execute(transaction);
  const { rows } = await sql<Omit<Migration, 'text'>>`
    select version, name from migrations order by version desc
  `.execute(transaction);
  const unknown = rows.find(({ version, name }) => known[version - 1]?.name !== name);
  if (!unknown) return rows[0]?.version ?? 0;
  const fact =
    unknown.version > known.length
      ? `The database is newer than this release of Pannier: its "${schema}" schema is at version ${unknown.version}, and this release knows ${known.length}. Upgrade Pannier`
      : `The "${schema}" schema has the migration "${unknown.name}", which this release of Pannier lacks. Run the code that has it`;
  throw new DatabaseSetupError(
    `${fact}, restore a backup, or erase all data with "pannier reset".`,
  );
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
