import { readFileSync } from 'node:fs';
import { getCurrency } from '@pannier/money';
import { saveFile, type Content } from '@pannier/testing/save-file';
import { openCatalogFile, type ReadOptions } from '../catalog-file.js';
import type { ProductDetails, SkuDraft, SkuUpdate } from '../drafts/draft.js';
import type { Problem, Remark } from '../findings.js';
import type { FormatName } from '../formats/format.js';

export interface Reading {
  format: FormatName;
  products: (ProductDetails & { skus: Omit<SkuDraft, 'row'>[] })[];
  updates: Omit<SkuUpdate, 'row'>[];
  /** Of all the products' SKUs, in order. */
  prices: number[];
  problems: Problem[];
  leftOut: Remark[];
  warnings: string[];
  unreadColumns: readonly string[];
}

export function sample(name: string): string {
  return readFileSync(new URL(`samples/${name}`, import.meta.url), 'utf8');
}

/** What an import makes of a file before it looks at the shop. */
export async function readCatalog(
  content: Content,
  { currency = 'USD', ...options }: ReadOptions & { currency?: string } = {},
): Promise<Reading> {
  const file = await openCatalogFile(await saveFile(content), getCurrency(currency), options);
  const updates = file.kind === 'update' ? [...file.updates()].flat() : undefined;
  const drafts = updates ? [] : [...file.products()].flat().filter(({ skus }) => skus.length > 0);
  file.close();
  return {
    format: file.format.name,
    products: drafts.map((draft) => ({
      ...draft,
      skus: draft.skus.map((sku) => ({ ...sku, row: undefined })),
    })),
    updates: (updates ?? []).map((update) => ({ ...update, row: undefined })),
    prices: drafts.flatMap(({ skus }) => skus.map(({ price }) => price)),
    problems: file.findings.problems,
    leftOut: file.findings.leftOut.list(),
    warnings: file.findings.warnings.list().map(({ reason }) => reason),
    unreadColumns: file.unreadColumns,
  };
}
