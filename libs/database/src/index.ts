export { DatabaseSetupError } from './connection.js';
export { fixCurrency } from './currency.js';
export { type Database, type DatabaseOptions, openDatabase } from './database.js';
export { bookkeepingTables, migrate, type MigrateOptions } from './migrate.js';
export { type Migration, readMigrations } from './migration-files.js';
export {
  type ChannelHandlers,
  createListener,
  type Listener,
  type ListenerOptions,
  notify,
} from './notifications.js';
