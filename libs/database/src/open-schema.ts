import { type Currency, getCurrency } from '@pannier/money';
import type { Kysely } from 'kysely';
import { fixCurrency } from './currency.js';
import { type Database, type DatabaseOptions, openDatabase } from './database.js';
import { migrate, type MigrateOptions } from './migrate.js';

interface SchemaDefinition<Tables> extends Pick<MigrateOptions<Tables>, 'backfills'> {
  readonly schema: string;
  /** Its migrations lie anywhere below this. */
  readonly folder: URL;
  readonly seedDemo: (transaction: Kysely<Tables>, currency: Currency) => Promise<void>;
}

export interface SchemaOptions extends Omit<DatabaseOptions, 'url' | 'schema'> {
  databaseUrl: string;
  /** Refused when the database was made for another one. */
  currency?: string;
  /** Whether a new database gets the demo's data. */
  demo: boolean;
}

export interface OpenSchema<Tables> {
  database: Database<Tables>;
  currency: Currency;
}

/** Opens a service's own schema and brings it up to date. The caller closes `database`. */
export async function openSchema<Tables>(
  { schema, folder, seedDemo, backfills }: SchemaDefinition<Tables>,
  options: SchemaOptions,
): Promise<OpenSchema<Tables>> {
  const readCurrency = async (sql: Kysely<Tables>): Promise<Currency> =>
    getCurrency(await fixCurrency(sql, options.currency));

  const database = await openDatabase<Tables>({ ...options, url: options.databaseUrl, schema });
  try {
    await migrate(database, folder, {
      backfills,
      async onCreate(transaction) {
        const currency = await readCurrency(transaction);
        if (options.demo) await seedDemo(transaction, currency);
      },
    });
    return { database, currency: await readCurrency(database.sql) };
  } catch (error) {
    await database.close();
    throw error;
  }
}
