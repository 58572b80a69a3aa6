import type { FormatName, Problem, Remark } from '@pannier/catalog-files';
import type { Merge } from './merge-product.js';
import type { StoredProduct } from './stored-products.js';

export interface ImportCounts {
  /** The file's valid products: those created, updated and unchanged. */
  products: number;
  skus: number;
  created: number;
  updated: number;
  unchanged: number;
  /** Those of `products` that shoppers do not see. */
  unpublished: number;
  /** SKUs that a product had in the shop and no longer has in the file. */
  removedSkus: number;
  /** Products that `replace` hid. */
  hidden: number;
  newCategories: number;
}

/** What an import did, or would have done. */
export interface ImportReport extends Readonly<ImportCounts> {
  /** `refused` and `checked` both leave the shop as it was. */
  readonly outcome: 'imported' | 'checked' | 'refused';
  readonly format: FormatName;
  /** The format in words, such as "a Shopify export". */
  readonly source: string;
  /** True when the file only set the prices or the stock of SKUs that the shop had. */
  readonly update: boolean;
  readonly invalidRows: number;
  /** At most 10,000. A row can have several. */
  readonly problems: readonly Problem[];
  readonly leftOut: readonly Remark[];
  readonly warnings: readonly Remark[];
  readonly unreadColumns: readonly string[];
}

export function emptyCounts(): ImportCounts {
  return {
    products: 0,
    skus: 0,
    created: 0,
    updated: 0,
    unchanged: 0,
    unpublished: 0,
    removedSkus: 0,
    hidden: 0,
    newCategories: 0,
  };
}

/** Counts a product of which the file has `skuCount` SKUs. */
export function tally(
  counts: ImportCounts,
  skuCount: number,
  stored: StoredProduct | undefined,
  { changedProduct, changedSkus, removedSkuIds }: Merge,
): void {
  counts.products += 1;
  counts.skus += skuCount;
  counts.removedSkus += removedSkuIds.length;
  if (changedProduct?.hidden ?? stored?.hidden) counts.unpublished += 1;
  if (!stored) counts.created += 1;
  else if (changedProduct || changedSkus.length + removedSkuIds.length > 0) counts.updated += 1;
  else counts.unchanged += 1;
}
