import { openCartDatabase } from '@pannier/cart/database';
import type { Environment } from '@pannier/graphql-server';
import { openCatalog } from '@pannier/product/database';
import { readProductSettings } from '@pannier/product/settings';

/**
 * Brings both schemas of one database up to date. They are made together, so that they agree on
 * the currency and on the demo shop whichever command comes first.
 */
export async function migrateShop(environment: Environment): Promise<void> {
  const settings = readProductSettings(environment);
  const options = { databaseUrl: settings.DATABASE_URL, demo: settings.PANNIER_DEMO };

  const catalog = await openCatalog({ ...options, currency: settings.PANNIER_CURRENCY });
  await catalog.database.close();
  const carts = await openCartDatabase({ ...options, currency: catalog.currency.code });
  await carts.database.close();
}
