export { type Postgres, type PostgresOptions, startPostgres } from './postgres/server.js';
