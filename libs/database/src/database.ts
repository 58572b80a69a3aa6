import { Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';
import { connectionConfig, unreachable } from './connection.js';
import { preparedPool } from './prepared-pool.js';

export interface DatabaseOptions {
  url: string;
  /** The PostgreSQL schema in which unqualified names are found and made. */
  schema: string;
  maxConnections?: number;
  /** Hears of an idle connection that broke. The pool replaces it by itself. */
  onError?: (error: Error) => void;
  /** Hears of every statement sent through `sql`, also `begin` and `commit`. */
  onStatement?: () => void;
}

export interface Database<Tables> {
  readonly schema: string;
  /** Statements are prepared by their text, so pass a list as one array: `id = any($1)`. */
  readonly sql: Kysely<Tables>;
  /** For what Kysely cannot do, such as `COPY`. */
  readonly pool: pg.Pool;
  /** The same as `sql`, but it also tells `onStatement` of each statement. */
  counted(onStatement: () => void): Kysely<Tables>;
  ping(): Promise<void>;
  close(): Promise<void>;
}

/** Opens a pool, and throws a `DatabaseSetupError` unless the server answers. */
export async function openDatabase<Tables>({
  url,
  schema,
  maxConnections = 10,
  onError = ignore,
  onStatement = ignore,
}: DatabaseOptions): Promise<Database<Tables>> {
  const pool = new pg.Pool({
    ...connectionConfig(url),
    max: maxConnections,
    idleTimeoutMillis: 60_000,
    // Compiling a plan costs more than any of our statements could gain from it.
    options: `-c search_path=${schema},public -c jit=off`,
  });
  pool.on('error', onError);
  // A connection that breaks while it is lent out fails its next statement. Unheard, its error
  // event would end the process.
  pool.on('connect', (client) => client.on('error', ignore));

  const createSql = (count: () => void): Kysely<Tables> =>
    new Kysely({ dialect: new PostgresDialect({ pool: preparedPool(pool, count) }) });

  const database: Database<Tables> = {
    schema,
    pool,
    sql: createSql(onStatement),
    counted: (count) =>
      createSql(() => {
        onStatement();
        count();
      }),
    async ping() {
      await pool.query('select 1');
    },
    close: () => pool.end(),
  };

  try {
    await database.ping();
  } catch (error) {
    await database.close();
    throw unreachable(url, error);
  }
  return database;
}

function ignore(): void {}
