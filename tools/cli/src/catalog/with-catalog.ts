import { readProductSettings } from '@pannier/product';
import { openCatalog, type OpenCatalog } from '@pannier/product/import';
import { withEnvironment } from '../environment.js';
import { settleFulfilments } from './settle-fulfilments.js';

/** Lends the shop's catalog, whether or not the shop is running. */
export function withCatalog<Result>(
  use: (catalog: OpenCatalog) => Promise<Result>,
): Promise<Result> {
  return withEnvironment(async (environment) => {
    const settings = readProductSettings(environment);
    const catalog = await openCatalog({
      databaseUrl: settings.DATABASE_URL,
      currency: settings.PANNIER_CURRENCY,
      demo: settings.PANNIER_DEMO,
    });
    try {
      await settleFulfilments(catalog);
      return await use(catalog);
    } finally {
      await catalog.database.close();
    }
  });
}
