import { type OpenSchema, openSchema, type SchemaOptions } from '@pannier/database';
import type { Currency } from '@pannier/money';
import { seedDemoShop as seedDemo } from '../demo/seed-demo-shop.js';
import { refreshSearch } from '../search/refresh.js';
import type { Catalog, CatalogSql, CatalogTables } from './tables.js';

export type OpenCatalog = OpenSchema<CatalogTables>;

export interface PricedCatalog extends Catalog {
  readonly currency: Currency;
}

const backfills = {
  async '0012-search'(database: CatalogSql): Promise<void> {
    const shops = await database.selectFrom('products').select('shop_id').distinct().execute();
    for (const shop of shops) await refreshSearch({ database, shopId: shop.shop_id }, 'everything');
  },
};

/** The catalogs of all shops. Its `currency` is the default shop's. */
export function openCatalog(options: SchemaOptions): Promise<OpenCatalog> {
  return openSchema(
    { schema: 'product', folder: new URL('..', import.meta.url), seedDemo, backfills },
    options,
  );
}
