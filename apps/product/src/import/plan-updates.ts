import type { CatalogFile, SkuUpdate } from '@pannier/catalog-files';
import { deriveColumns } from '../catalog/derived-columns.js';
import type { Catalog } from '../catalog/tables.js';
import { inBatches } from './batches.js';
import { findSkus } from './find-skus.js';
import { differs, given, type Merge, type MergedSku, newStock } from './merge-product.js';
import type { Plan, PlanHooks } from './plan-changes.js';
import { emptyCounts, tally } from './report.js';
import { findStoredProducts, type SkuRow, type StoredProduct } from './stored-products.js';

/** What is kept of an update until all the rows of its product are known. */
interface Change extends Omit<SkuUpdate, 'row' | 'code' | 'handle' | 'optionValues'> {
  /** The SKU's. */
  readonly id: string;
  readonly rowNumber: number;
}

/** Compares new prices and stock with the shop's, and writes nothing itself. */
export async function planUpdates(
  catalog: Catalog,
  file: CatalogFile,
  hooks: PlanHooks,
): Promise<Plan> {
  const counts = emptyCounts();
  const changes = await gatherChanges(catalog, file, hooks);
  const groups = [...changes.keys()].map((id) => [id]);
  for (const ids of inBatches(groups, (id) => changes.get(id)?.length ?? 0)) {
    const merges = (await findStoredProducts(catalog, 'id', ids)).map((stored) => {
      const own = changes.get(stored.id) ?? [];
      const merge = mergeChanges(stored, own);
      tally(counts, own.length, stored, merge);
      return merge;
    });
    await hooks.onMerges(merges);
  }
  return { counts, newCategories: [], foundIds: new Set() };
}

/** By product, since its price follows from all its SKUs, however far apart their rows are. */
async function gatherChanges(
  catalog: Catalog,
  file: CatalogFile,
  hooks: PlanHooks,
): Promise<Map<string, Change[]>> {
  const changes = new Map<string, Change[]>();
  const updates = file.updates((share) => hooks.onProgress(share));
  for (const batch of inBatches(updates, () => 1)) {
    for (const [update, { id, productId }] of await findSkus(catalog, batch)) {
      const { row, price, compareAtPrice, isSale, stock, keepsCount } = update;
      const change = {
        id,
        rowNumber: row.number,
        price,
        compareAtPrice,
        isSale,
        stock,
        keepsCount,
      };
      const own = changes.get(productId) ?? [];
      const earlier = own.find((other) => other.id === id);
      if (earlier) row.refuse('sku', `Row ${earlier.rowNumber} is for the same SKU.`);
      // Unlike `push`, this reserves no room to grow, which large files would pay for.
      else changes.set(productId, own.concat(change));
    }
  }
  return changes;
}

function mergeChanges(stored: StoredProduct, changes: readonly Change[]): Merge {
  const bySku = new Map(changes.map((change) => [change.id, change]));
  const skus = stored.skus.map((sku) => mergeChange(sku, bySku.get(sku.id)));
  const { price } = deriveColumns(stored.title, skus);
  return {
    changedProduct: price === stored.price ? undefined : { ...stored, price },
    changedSkus: skus.filter((sku, index) => differs(sku, stored.skus[index])),
    removedSkuIds: [],
    changedRecord: undefined,
  };
}

function mergeChange(sku: SkuRow, change: Change | undefined): MergedSku {
  const price = change?.price ?? sku.price;
  const stock = change && newStock(change, sku);
  const regular = sku.compare_at_price ?? sku.price;
  const before = change?.isSale && regular > price ? regular : sku.compare_at_price;
  return {
    ...sku,
    price,
    compare_at_price: given(change?.compareAtPrice, before),
    stock: given(stock, sku.stock),
    sets_stock: stock !== undefined,
  };
}
