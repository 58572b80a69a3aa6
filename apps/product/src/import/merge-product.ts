import { optionsKey, type ProductDraft, type SkuDraft } from '@pannier/catalog-files';
import { createId } from '../catalog/create-id.js';
import { deriveColumns } from '../catalog/derived-columns.js';
import type { CategoryIds } from './category-ids.js';
import { coverHeld } from './cover-held.js';
import type { HandleMaker } from './handle-maker.js';
import { pairUp, type Matcher } from './pair-up.js';
import type { ProductRow, SkuRow, StoredProduct } from './stored-products.js';

export interface MergedSku extends Omit<SkuRow, 'held'> {
  /** False when the file says nothing of stock, which sales may change while the import runs. */
  readonly sets_stock: boolean;
}

/** The rows to write so that the shop has the product as the file does. */
export interface Merge {
  readonly changedProduct: ProductRow | undefined;
  readonly changedSkus: readonly MergedSku[];
  readonly removedSkuIds: readonly string[];
  readonly changedRecord: { readonly product_id: string; readonly key: string | null } | undefined;
}

type SkuMark = (sku: SkuDraft | SkuRow) => string | undefined;

/** Options come before the code: they are what a shopper chose when filling a cart. */
const SKU_MATCHERS = (
  [
    ({ options, code }) => `${optionsKey(options)}\n${code ?? ''}`,
    ({ options }) => optionsKey(options),
    ({ options, code }) =>
      code ? `${code}\n${options.map(({ value }) => value).join()}` : undefined,
    ({ options }) => JSON.stringify(options.map(({ value }) => value)),
  ] satisfies SkuMark[]
).map((mark): Matcher<SkuDraft, SkuRow> => ({ incoming: mark, stored: mark }));

/** Lays a draft over the shop's product, if there is one, keeping its ids and what the file lacks. */
export function mergeProduct(
  draft: ProductDraft,
  stored: StoredProduct | undefined,
  { handles, categories }: { handles: HandleMaker; categories: CategoryIds },
): Merge {
  const id = stored?.id ?? createId();
  const skus = mergeSkus(id, draft, stored?.skus ?? []);
  const product: ProductRow = {
    id,
    handle: stored?.handle ?? draft.handle ?? handles.make(draft.title),
    title: draft.title,
    description: given(draft.description, stored?.description ?? null),
    images: [...(draft.images ?? stored?.images ?? [])],
    hidden: draft.hidden ?? (stored !== undefined && stored.hidden && !stored.hidden_by_replace),
    category_ids: draft.categories
      ? categories.idsOf(draft.categories)
      : (stored?.category_ids ?? []),
    ...deriveColumns(draft.title, skus),
  };

  const storedSkus = new Map(stored?.skus.map((sku) => [sku.id, sku]));
  const keptIds = new Set(skus.map((sku) => sku.id));
  const key = draft.key ?? stored?.key ?? null;
  const isRecorded = key === (stored?.key ?? null) && !stored?.hidden_by_replace;
  return {
    changedProduct: differs(product, stored) ? product : undefined,
    changedSkus: skus.filter((sku) => differs(sku, storedSkus.get(sku.id))),
    removedSkuIds: [...storedSkus.keys()].filter((skuId) => !keptIds.has(skuId)),
    changedRecord: isRecorded ? undefined : { product_id: id, key },
  };
}

function mergeSkus(productId: string, draft: ProductDraft, stored: readonly SkuRow[]): MergedSku[] {
  const pairs =
    stored.length === 0
      ? undefined
      : pairUp(draft.skus, stored, [...SKU_MATCHERS, byUniqueCode(draft.skus, stored)]);
  const stocks = coverHeld(draft.skus, (sku) => pairs?.get(sku)?.held ?? 0);
  const merged = draft.skus.map((sku, position): MergedSku => {
    const old = pairs?.get(sku);
    const stock = newStock({ stock: stocks[position], keepsCount: sku.keepsCount }, old);
    return {
      id: old?.id ?? createId(),
      product_id: productId,
      position,
      code: sku.code ?? old?.code ?? '',
      options: [...sku.options],
      image: given(sku.image, old?.image ?? null),
      price: sku.price,
      compare_at_price: given(sku.compareAtPrice, old?.compare_at_price ?? null),
      stock: given(stock, old?.stock ?? null),
      sets_stock: stock !== undefined,
      sells_past_zero: sku.sellsPastZero ?? old?.sells_past_zero ?? false,
      hidden: sku.hidden ?? old?.hidden ?? false,
    };
  });
  return draft.isComplete ? merged : withSkippedSkus(merged, stored);
}

/** A code that other SKUs share, as all of a product's often do, tells nothing. */
function byUniqueCode(
  incoming: readonly SkuDraft[],
  stored: readonly SkuRow[],
): Matcher<SkuDraft, SkuRow> {
  const uniqueAmong =
    (skus: readonly (SkuDraft | SkuRow)[]): SkuMark =>
    ({ code }) =>
      code && skus.filter((other) => other.code === code).length === 1 ? code : undefined;
  return { incoming: uniqueAmong(incoming), stored: uniqueAmong(stored) };
}

/** Any stored SKU that the file seems to lack may be the one in a skipped row. It stays in place. */
function withSkippedSkus(merged: readonly MergedSku[], stored: readonly SkuRow[]): MergedSku[] {
  const skus = [...merged];
  for (const [index, sku] of stored.entries()) {
    if (merged.some(({ id }) => id === sku.id)) continue;
    skus.splice(index, 0, { ...sku, sets_stock: false });
  }
  return skus.map((sku, position) => ({ ...sku, position }));
}

/** Undefined when the shop's stock stays. */
export function newStock(
  { stock, keepsCount }: Pick<SkuDraft, 'stock' | 'keepsCount'>,
  old: SkuRow | undefined,
): SkuDraft['stock'] {
  return stock === null && keepsCount && (old?.stock ?? 0) > 0 ? undefined : stock;
}

/** Unlike `??`, this lets a null from the file clear a value. */
export function given<Value>(value: Value | undefined, fallback: Value): Value {
  return value === undefined ? fallback : value;
}

/** Compares the columns that both rows have. */
export function differs(row: object, stored: object | undefined): boolean {
  if (stored === undefined) return true;
  const [now, old] = [row as Record<string, unknown>, stored as Record<string, unknown>];
  return Object.keys(row).some(
    (column) =>
      now[column] !== old[column] &&
      column in old &&
      JSON.stringify(now[column]) !== JSON.stringify(old[column]),
  );
}
