export { actingAs, findAccount } from './postgres/account.js';
export { type Postgres, type PostgresOptions, startPostgres } from './postgres/server.js';
