import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Currency } from '@pannier/money';
import { stringify } from 'csv-stringify/sync';
import type { OpenCatalog } from '../catalog/open-catalog.js';
import type { CatalogSql } from '../catalog/tables.js';
import { headerRow, productRows } from './shopify-rows.js';
import { countEmptyCategories, mostOptions, readProductPages } from './store.js';

export interface ExportSummary {
  products: number;
  skus: number;
  /** Categories without a product, for which the layout has no place. */
  emptyCategories: number;
}

/** Streams the whole catalog, as it was at one moment, in Shopify's layout. Ends `output`. */
export function exportCatalog(
  { database, currency }: OpenCatalog,
  output: Writable,
): Promise<ExportSummary> {
  return database.sql
    .transaction()
    .setIsolationLevel('repeatable read')
    .execute(async (snapshot) => {
      const summary = {
        products: 0,
        skus: 0,
        emptyCategories: await countEmptyCategories(snapshot),
      };
      await pipeline(writeCsv(snapshot, currency, summary), output);
      return summary;
    });
}

async function* writeCsv(
  snapshot: CatalogSql,
  currency: Currency,
  summary: ExportSummary,
): AsyncGenerator<string> {
  const optionCount = await mostOptions(snapshot);
  const header = headerRow(optionCount);
  yield toCsv([header]);
  for await (const products of readProductPages(snapshot)) {
    const rows = products.flatMap((product) => productRows(product, currency));
    yield toCsv(rows.map((row) => header.map((column) => row[column] ?? '')));
    summary.products += products.length;
    summary.skus += products.reduce((count, { skus }) => count + skus.length, 0);
  }
}

/** A spreadsheet that splits at semicolons or tabs must not find a formula after one. */
function toCsv(rows: string[][]): string {
  return stringify(rows, { quoted_match: /[;\t\r]/ });
}
