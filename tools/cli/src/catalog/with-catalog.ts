import { DEFAULT_SHOP, type Environment, refuseShop } from '@pannier/graphql-server';
import { readProductSettings } from '@pannier/product/settings';
import { openCatalog, type OpenCatalog, type PricedCatalog } from '@pannier/product/import';
import { readShop, type ShopDefaults, toShop } from '@pannier/product/shops';
import { withEnvironment } from '../environment.js';
import { settleFulfilments } from './settle-fulfilments.js';

export interface ShopFlag {
  shop?: string;
}

export interface Catalogs extends Pick<OpenCatalog, 'database'> {
  readonly defaults: ShopDefaults;
}

/** Lends the product service's schema, whether or not the service is running. */
export function withCatalogs<Result>(
  use: (catalogs: Catalogs) => Promise<Result>,
  given?: Environment,
): Promise<Result> {
  return withEnvironment(async (environment) => {
    const settings = readProductSettings(environment);
    const { database, currency } = await openCatalog({
      databaseUrl: settings.DATABASE_URL,
      currency: settings.PANNIER_CURRENCY,
      demo: settings.PANNIER_DEMO,
    });
    try {
      return await use({ database, defaults: { name: settings.PANNIER_SHOP_NAME, currency } });
    } finally {
      await database.close();
    }
  }, given);
}

/** Lends one shop's catalog. */
export function withCatalog<Result>(
  { shop: shopId = DEFAULT_SHOP }: ShopFlag,
  use: (catalog: PricedCatalog) => Promise<Result>,
): Promise<Result> {
  return withCatalogs(async ({ database, defaults }) => {
    const catalog = { database: database.sql, shopId };
    const row = await readShop(catalog);
    if (!row || row.removed) throw refuseShop(shopId);
    await settleFulfilments(catalog);
    return use({ ...catalog, currency: toShop(row, defaults).currency });
  });
}
