import {
  advise,
  type CatalogFile,
  codeKey,
  isCode,
  type ProductDraft,
  type SkuDraft,
} from '@pannier/catalog-files';
import type { Catalog } from '../catalog/tables.js';
import { type Candidate, findCandidates } from './find-skus.js';
import type { StoredProduct } from './stored-products.js';

/** Ends the reading of a price list as a catalog. */
export class ListIsUpdate extends Error {}

/**
 * A row that seems a whole product may be one SKU of a product in the shop. It would then make a
 * copy of that SKU, or remove the others. A price list with such a row is therefore an update, and
 * in any other file the row is refused. Gives the drafts of those rows.
 */
export async function refuseStraySkus(
  catalog: Catalog,
  file: CatalogFile,
  drafts: readonly ProductDraft[],
  found: ReadonlyMap<ProductDraft, StoredProduct>,
): Promise<Set<ProductDraft>> {
  const strays = new Set<ProductDraft>();
  if (!('readUpdates' in file.format)) return strays;
  const refuse = (draft: ProductDraft, { row }: SkuDraft, title: string): void => {
    if (file.kind === 'priceList') throw new ListIsUpdate();
    strays.add(draft);
    row.refuse(
      'sku',
      advise(`It is the code of a SKU of "${title}". To change only prices and stock,`, {
        command: 'pass --update.',
        form: 'choose to update only those.',
      }),
    );
  };

  for (const [draft, stored] of found) {
    if (draft.skus[0] && isPartOf(stored, draft, file)) refuse(draft, draft.skus[0], stored.title);
  }
  const unknown = drafts.filter((draft) => !found.has(draft) && draft.handle === undefined);
  const codes = unknown.flatMap(({ skus }) => skus.map(({ code = '' }) => code)).filter(isCode);
  const candidates = await findCandidates(catalog, 'code', codes);
  for (const draft of unknown) {
    for (const sku of draft.skus) {
      const original = candidates.get(sku.code ?? '')?.find((other) => isCopy(draft, other, file));
      if (original) refuse(draft, sku, original.title);
    }
  }
  return strays;
}

/** Whether the product that was found is more than the draft, or not this sheet's own. */
function isPartOf(
  stored: StoredProduct,
  draft: ProductDraft,
  { format, kind }: CatalogFile,
): boolean {
  const code = draft.skus[0]?.code ?? '';
  const isSheetRow = format.name === 'plain' && draft.key === codeKey(code);
  if (kind !== 'priceList' && !isSheetRow) return false;
  const isAnothers = stored.key !== draft.key && stored.skus.some((sku) => sku.code === code);
  const keys = draft.skus.flatMap(({ options }) => options.map(({ key }) => key));
  return (
    (kind === 'priceList' && isSheetRow && isAnothers) ||
    stored.skus.length > draft.skus.length ||
    stored.skus.some(({ options }) => options.some(({ key }) => !keys.includes(key)))
  );
}

/** An export's codes may repeat. There, only a variant that comes without its product is a copy. */
function isCopy(draft: ProductDraft, original: Candidate, file: CatalogFile): boolean {
  if (original.isReplaced || original.key === draft.key) return false;
  if (file.kind === 'priceList') return true;
  const isLoneVariant = original.options.length > 0 && draft.skus[0]?.options.length === 0;
  return (file.format.name === 'plain' || isLoneVariant) && !file.hasKey(original.key ?? '');
}
