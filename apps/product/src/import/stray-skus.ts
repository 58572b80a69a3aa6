import { type CatalogFile, codeKey, type ProductDraft } from '@pannier/catalog-files';
import type { CatalogSql } from '../catalog/tables.js';
import { findCandidates } from './find-skus.js';
import type { StoredProduct } from './stored-products.js';

/** Ends the reading of a price list as a catalog. */
export class ListIsUpdate extends Error {}

/**
 * A row of a sheet is a product. When it is really one SKU of a product in the shop, it would make
 * a copy of that SKU, or remove the others. A price list with such a row is therefore an update,
 * and in any other sheet the row is refused. Gives the drafts of those rows.
 */
export async function refuseStraySkus(
  transaction: CatalogSql,
  { format, kind }: CatalogFile,
  batch: readonly ProductDraft[],
  found: ReadonlyMap<ProductDraft, StoredProduct>,
): Promise<Set<ProductDraft>> {
  const isList = kind === 'priceList';
  const drafts = batch.filter(
    (draft) => isList || (format.name === 'plain' && isKeyedByCode(draft)),
  );
  const unknown = drafts.filter((draft) => !found.has(draft) && draft.handle === undefined);
  const candidates = await findCandidates(transaction, 'code', unknown.flatMap(codesOf));

  const strays = new Set<ProductDraft>();
  for (const draft of drafts) {
    const stored = found.get(draft);
    const owner = stored
      ? [stored].find(({ skus }) => hasMoreThan(draft, skus))
      : codesOf(draft)
          .flatMap((code) => candidates.get(code) ?? [])
          .find(({ key, isReplaced }) => key !== draft.key && !isReplaced);
    if (!owner || draft.skus.length === 0) continue;
    if (isList) throw new ListIsUpdate();
    strays.add(draft);
    draft.skus[0]?.row.refuse(
      'sku',
      `It is the code of a SKU of "${owner.title}". To change only prices and stock, pass --update.`,
    );
  }
  return strays;
}

function isKeyedByCode(draft: ProductDraft): boolean {
  return draft.key === codeKey(draft.skus[0]?.code ?? '');
}

/** A sheet's `N/A` is no code, and its row is known by its title. */
function codesOf({ key, skus }: ProductDraft): string[] {
  return key?.startsWith('title:') ? [] : skus.flatMap(({ code }) => code || []);
}

function hasMoreThan(draft: ProductDraft, skus: StoredProduct['skus']): boolean {
  const keys = draft.skus.flatMap(({ options }) => options.map(({ key }) => key));
  return (
    skus.length > draft.skus.length ||
    skus.some(({ options }) => options.some(({ key }) => !keys.includes(key)))
  );
}
