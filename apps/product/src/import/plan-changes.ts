import type { CatalogFile, ProductDraft } from '@pannier/catalog-files';
import type { Catalog } from '../catalog/tables.js';
import { type NewCategory, readAllCategories } from '../categories/store.js';
import { inBatches } from './batches.js';
import { CategoryIds } from './category-ids.js';
import { HandleMaker } from './handle-maker.js';
import { mergeProduct, type Merge } from './merge-product.js';
import { ProductFinder } from './product-finder.js';
import { emptyCounts, tally, type ImportCounts } from './report.js';
import { refuseStraySkus } from './stray-skus.js';

export interface Plan {
  readonly counts: ImportCounts;
  readonly newCategories: readonly NewCategory[];
  /** The shop's products that the file has, even if only in a bad row. */
  readonly foundIds: ReadonlySet<string>;
}

export interface PlanHooks {
  onMerges(merges: readonly Merge[]): Promise<void>;
  onProgress(share: number): void;
}

/** Compares the file with the shop, a batch at a time, and writes nothing itself. */
export async function planChanges(
  catalog: Catalog,
  file: CatalogFile,
  hooks: PlanHooks,
  { replace }: { readonly replace?: boolean | undefined },
): Promise<Plan> {
  const counts = emptyCounts();
  const finder = new ProductFinder(catalog, file);
  const handles = new HandleMaker(catalog, file);
  const categories = new CategoryIds(await readAllCategories(catalog), {
    isTyped: file.format.name === 'plain',
  });

  for (const batch of inBatches(
    file.products((share) => hooks.onProgress(share)),
    weigh,
  )) {
    const found = await finder.find(batch);
    const strays = replace ? undefined : await refuseStraySkus(catalog, file, batch, found);
    const drafts = batch.filter((draft) => draft.skus.length > 0 && !strays?.has(draft));
    const nameless = drafts.filter((draft) => draft.handle === undefined && !found.has(draft));
    await handles.prepare(nameless.map(({ title }) => title));
    const merges = drafts.map((draft) => {
      const merge = mergeProduct(draft, found.get(draft), { handles, categories });
      tally(counts, draft.skus.length, found.get(draft), merge);
      return merge;
    });
    await hooks.onMerges(merges);
  }
  counts.newCategories = categories.added.length;
  return { counts, newCategories: categories.added, foundIds: finder.foundIds };
}

/** A kilobyte of description takes about as much memory as a SKU. */
function weigh({ skus, description }: ProductDraft): number {
  return Math.max(skus.length, 1) + (description?.length ?? 0) / 1000;
}
