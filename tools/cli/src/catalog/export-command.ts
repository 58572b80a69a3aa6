import { exportCatalog, type ExportSummary } from '@pannier/product/export';
import { writeOutput } from '../output/write-output.js';
import { counted } from './counted.js';
import { type ShopFlag, withCatalog } from './with-catalog.js';

export async function runExport(file: string | undefined, flags: ShopFlag): Promise<void> {
  if (file !== undefined && /\.(?:xlsx?|ods)$/i.test(file)) {
    throw new Error(`An export is CSV, which "${file}" would hide. End the name in .csv.`);
  }
  const summary = await withCatalog(flags, (catalog) =>
    writeOutput(file, (output) => exportCatalog(catalog, output)),
  );
  if (summary) process.stderr.write(describeExport(summary));
}

function describeExport({ products, skus, emptyCategories }: ExportSummary): string {
  const exported = `Exported ${counted(products, 'product')} with ${counted(skus, 'SKU')}.\n`;
  if (emptyCategories === 0) return exported;
  return `${exported}Left out: ${counted(emptyCategories, 'category', 'categories')} without products.\n`;
}
