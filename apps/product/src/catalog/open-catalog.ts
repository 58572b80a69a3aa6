import { type OpenSchema, openSchema, type SchemaOptions } from '@pannier/database';
import type { Currency } from '@pannier/money';
import { seedDemoShop as seedDemo } from '../demo/seed-demo-shop.js';
import type { Catalog, CatalogTables } from './tables.js';

export type OpenCatalog = OpenSchema<CatalogTables>;

export interface PricedCatalog extends Catalog {
  readonly currency: Currency;
}

/** The catalogs of all shops. Its `currency` is the default shop's. */
export function openCatalog(options: SchemaOptions): Promise<OpenCatalog> {
  return openSchema(
    { schema: 'product', folder: new URL('..', import.meta.url), seedDemo },
    options,
  );
}
