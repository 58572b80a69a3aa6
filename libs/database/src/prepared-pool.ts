import type { PostgresPool, PostgresPoolClient } from 'kysely';
import type pg from 'pg';

/** Each connection keeps what it has prepared, so statements past this many go unprepared. */
const MAX_PREPARED_STATEMENTS = 500;

const namesByText = new Map<string, string>();

/** Gives Kysely a pool whose statements are parsed and planned once for each connection. */
export function preparedPool(pool: pg.Pool, onStatement: () => void): PostgresPool {
  return {
    async connect() {
      const client = await pool.connect();
      const query = (text: string, values: unknown[]): Promise<pg.QueryResult> => {
        onStatement();
        return client.query({ text, values, name: values.length > 0 ? nameOf(text) : undefined });
      };
      // Kysely's other overload of `query` takes a cursor, and none is configured.
      return {
        query: query as unknown as PostgresPoolClient['query'],
        release: () => client.release(),
      };
    },
    end: () => pool.end(),
  };
}

function nameOf(text: string): string | undefined {
  if (!namesByText.has(text) && namesByText.size < MAX_PREPARED_STATEMENTS) {
    namesByText.set(text, `s${namesByText.size}`);
  }
  return namesByText.get(text);
}
