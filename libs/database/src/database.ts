import { Kysely, PostgresDialect, sql } from 'kysely';
import type pg from 'pg';
import { findConnectionConfig } from './connection.js';
import { createListener, type Listener } from './notifications.js';
import { Pool } from './pool.js';

/** The deadline of a statement that no request waits for: of a migration, an import or a backup. */
export const LONG_TIMEOUT_MS = 3_600_000;

/** So that a service without traffic has found a failover before its next request comes. */
const HEARTBEAT_MS = 5000;

export interface DatabaseOptions {
  url: string;
  /** The PostgreSQL schema in which unqualified names are found and made. */
  schema: string;
  maxConnections?: number;
  /** How long a statement may take. */
  timeoutMs?: number;
  /** Hears of an idle connection that broke. The pool replaces it by itself. */
  onError?: (error: Error) => void;
  /** Hears of every statement sent through `sql`, also `begin` and `commit`. */
  onStatement?: () => void;
}

export interface Database<Tables> {
  readonly url: string;
  readonly schema: string;
  /** Statements are prepared by their text, so pass a list as one array: `id = any($1)`. */
  readonly sql: Kysely<Tables>;
  /** For what Kysely cannot do, such as `COPY`. Its user minds the deadline. */
  readonly pool: pg.Pool;
  /** The same as `sql`, but it also tells `onStatement` of each statement. */
  counted(onStatement: () => void): Kysely<Tables>;
  /** Opens a connection of its own, which its user closes. */
  createListener(onError: (error: unknown) => void): Promise<Listener>;
  ping(): Promise<void>;
  close(): Promise<void>;
}

/** Opens a pool, and throws a `DatabaseSetupError` unless the server answers. */
export async function openDatabase<Tables>({
  url,
  schema,
  maxConnections = 8,
  timeoutMs = LONG_TIMEOUT_MS,
  onError = ignore,
  onStatement = ignore,
}: DatabaseOptions): Promise<Database<Tables>> {
  const pool = new Pool(await findConnectionConfig(url), { schema, maxConnections, timeoutMs });
  pool.on('error', onError);

  const createSql = (count: () => void): Kysely<Tables> =>
    new Kysely({ dialect: new PostgresDialect({ pool: pool.forKysely(count) }) });
  const uncounted = createSql(ignore);
  const ping = async (): Promise<void> => void (await sql`select 1`.execute(uncounted));
  const heartbeat = setInterval(() => {
    if (pool.idleCount > 0) ping().catch(onError);
  }, HEARTBEAT_MS).unref();

  return {
    url,
    schema,
    pool,
    sql: createSql(onStatement),
    counted: (count) =>
      createSql(() => {
        onStatement();
        count();
      }),
    createListener: (onLoss) => createListener({ url, onError: onLoss }),
    ping,
    close() {
      clearInterval(heartbeat);
      return pool.end();
    },
  };
}

function ignore(): void {}
