import { ApiError, found } from '../api/api-error.js';
import { request } from '../api/request.js';
import { guardAgainstRepeat } from '../forms/save-error.js';
import {
  CategoriesDocument,
  ProductDocument,
  type ProductInput,
  SaveProductDocument,
} from '../generated/operations.js';
import { toHtml } from './description.js';
import { type Draft, type Product, toDraft } from './draft.js';
import { merge, type Merge } from './merge.js';

/** What is stored now. With `merged`, nothing was saved, because of `conflicts` or a `refusal`. */
type Outcome = { stored: Product | null; refusal?: ApiError } & Partial<Merge>;

/** Saves a draft that began as `base`, and undoes nothing that happened to the product since. */
export async function saveDraft(base: Product | null, mine: Draft, tries = 3): Promise<Outcome> {
  if (!base) return { stored: await send(mine, null).catch(guardAgainstRepeat) };

  const { product: stored } = await request(ProductDocument, { id: base.id });
  if (!stored) {
    return {
      stored,
      merged: { ...mine, skus: mine.skus.map((sku) => ({ ...sku, id: null })) },
      conflicts: new Map([['title', 'This product was deleted meanwhile. Saving makes it anew.']]),
    };
  }
  const { merged, conflicts } = merge(toDraft(base), mine, toDraft(stored));
  if (conflicts.size > 0) return { stored, merged, conflicts };
  try {
    return { stored: await send(merged, stored) };
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (error.isOutcomeUnknown && merged.skus.some(({ id }) => !id)) guardAgainstRepeat(error);
    // It changed again between the read and the save.
    if (error.code === 'INVALID_STATE' && tries > 1) return saveDraft(base, mine, tries - 1);
    // The form shows the merged draft, since the refusal counts its variants.
    return { stored, merged, refusal: error };
  }
}

async function send(draft: Draft, stored: Product | null): Promise<Product> {
  const stocks = new Map(stored?.skus.map(({ id, stock }) => [id, stock]));
  const { description } = draft;
  const { categories } = await request(CategoriesDocument, {});
  const existing = new Set(categories?.map(({ id }) => id));
  const input: ProductInput = {
    ...draft,
    categoryIds: draft.categoryIds.filter((id) => existing.has(id)),
    id: stored?.id,
    expectedVersion: stored?.version,
    description:
      description === toDraft(stored).description ? undefined : toHtml(description ?? ''),
    skus: draft.skus.map(({ stock, price, ...sku }) => {
      const expectedStock = stocks.get(sku.id ?? '');
      // Stock that is left out stays as checkouts make it.
      return {
        ...sku,
        price: found(price),
        ...(stock !== expectedStock && { stock, expectedStock }),
      };
    }),
  };
  return found((await request(SaveProductDocument, { input })).saveProduct);
}
