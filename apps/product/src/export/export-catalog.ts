import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { writeShopifyCsv } from '@pannier/catalog-files';
import type { PricedCatalog } from '../catalog/open-catalog.js';
import { type CatalogCounts, countCatalog, readProductPages } from './store.js';

export type ExportSummary = Omit<CatalogCounts, 'optionCount'>;

/** Streams the whole catalog, as it was at one moment, in Shopify's layout. Ends `output`. */
export function exportCatalog(
  { database, shopId, currency }: PricedCatalog,
  output: Writable,
): Promise<ExportSummary> {
  return database
    .transaction()
    .setIsolationLevel('repeatable read')
    .execute(async (transaction) => {
      const snapshot = { database: transaction, shopId };
      const { optionCount, ...counts } = await countCatalog(snapshot);
      await pipeline(
        writeShopifyCsv(readProductPages(snapshot), { currency, optionCount }),
        output,
      );
      return counts;
    });
}
