import type { Environment } from '@pannier/graphql-server';

import { migrateShop } from './database/migrate-shop.js';
import { withDatabase } from './database/with-database.js';
import type { Lease } from './postgres/lease.js';

/**
 * Lends the environment with a DATABASE_URL in it: the operator's, or else that of the embedded
 * database, which is brought up to date and by default begins as the demo shop.
 */
export function withEnvironment<Result>(
  use: (environment: Environment, lease?: Lease) => Promise<Result>,
  given: Environment = process.env,
): Promise<Result> {
  return withDatabase(given, async (url, lease) => {
    if (!lease) return use(given);
    const environment = { ...given, DATABASE_URL: url, PANNIER_DEMO: given.PANNIER_DEMO || '1' };
    await migrateShop(environment);
    return use(environment, lease);
  });
}
