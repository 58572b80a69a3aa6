import pg from 'pg';

/** The database cannot be used as it is configured. The message is one line for the operator. */
export class DatabaseSetupError extends Error {
  override readonly name = 'DatabaseSetupError';
}

const CONNECT_TIMEOUT_MS = 10_000;

export function connectionConfig(url: string): pg.ClientConfig {
  // Every bigint that we store or count is a safe integer.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  return {
    connectionString: url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    fallback_application_name: 'pannier',
    types,
  };
}

/** Names the server and the cause, and leaves out the password. */
export function unreachable(url: string, cause: unknown): DatabaseSetupError {
  const address = URL.parse(url);
  const place = address ? ` at ${address.host}${address.pathname}` : '';
  const first: unknown = cause instanceof AggregateError ? cause.errors[0] : cause;
  const reason = first instanceof Error ? first.message : String(first);
  return new DatabaseSetupError(`Cannot reach the database${place}: ${reason}.`, { cause });
}
