export { type Database, LONG_TIMEOUT_MS, openDatabase } from './database.js';
export { atPlace, byKey, fromKey, type Placed, toKey, wanted } from './keys.js';
export { bookkeepingTables, createSchema, migrate } from './migrate.js';
export { type Migration, readMigrations } from './migration-files.js';
export { createListener, type Listener, notify } from './notifications.js';
export { type OpenSchema, openSchema, type SchemaOptions } from './open-schema.js';
export { writeTogether } from './write-together.js';
export { DatabaseSetupError } from './setup-error.js';
