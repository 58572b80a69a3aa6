import { isHandle, toHandle } from '@pannier/catalog-files';
import { toKey } from '@pannier/database';
import {
  checkInput,
  refuse,
  refuseField,
  refuseUnknown,
  requireAdmin,
} from '@pannier/graphql-server';
import { createId } from '../catalog/create-id.js';
import { deriveColumns } from '../catalog/derived-columns.js';
import type { Catalog } from '../catalog/tables.js';
import { requireCategories } from '../categories/require-categories.js';
import type { Context } from '../context.js';
import { mergeSkus } from '../skus/merge-skus.js';
import { lockSkusOfProducts, readSkusOfProducts, replaceSkus } from '../skus/store.js';
import { type ProductInput, productRules } from './product-input.js';
import { findHandlesLike, insertProduct, readProducts, updateProduct } from './store.js';
import { versionOf } from './version.js';

/** Creates or updates a product with all its SKUs, and gives its id. */
export async function saveProduct(context: Context, given: unknown): Promise<string> {
  requireAdmin(context.caller.identity, 'save a product');
  const input = checkInput(productRules, given, 'input');
  const id = input.id ?? createId();
  await context.changeCatalog(async (transaction) => {
    await checkVersion(transaction, input);
    await requireCategories(transaction, input.categoryIds ?? []);
    await (input.id == null ? create : update)(transaction, id, input);
    return [id];
  });
  return id;
}

async function create(transaction: Catalog, id: string, input: ProductInput): Promise<void> {
  if (input.handle != null) await checkHandle(transaction, input.handle);
  const skus = mergeSkus(id, [], input.skus);
  await insertProduct(transaction, {
    id,
    handle: input.handle ?? (await findFreeHandle(transaction, toHandle(input.title))),
    title: input.title,
    description: input.description ?? null,
    images: input.images ?? [],
    hidden: input.hidden ?? false,
    category_ids: input.categoryIds ?? [],
    tax_class: input.taxClass,
    ...deriveColumns(input.title, skus),
  });
  await replaceSkus(transaction, id, skus);
}

async function update(transaction: Catalog, id: string, input: ProductInput): Promise<void> {
  const key = toKey(transaction.shopId, id);
  const stored = (await readProducts(transaction.database, [key], ['handle'])).get(key);
  if (stored === undefined) throw refuseUnknown('product', id);
  const handle = input.handle ?? stored.handle;
  if (handle !== stored.handle) await checkHandle(transaction, handle);

  const skus = mergeSkus(id, await lockSkusOfProducts(transaction, [id]), input.skus);
  await updateProduct(transaction, id, {
    handle,
    title: input.title,
    description: input.description,
    images: input.images === null ? [] : input.images,
    hidden: input.hidden ?? undefined,
    category_ids: input.categoryIds === null ? [] : input.categoryIds,
    tax_class: input.taxClass,
    ...deriveColumns(input.title, skus),
  });
  await replaceSkus(transaction, id, skus);
}

/** All that a version covers is written under the catalog's lock, so it holds until the commit. */
async function checkVersion(
  { database, shopId }: Catalog,
  { id, expectedVersion }: ProductInput,
): Promise<void> {
  if (id == null || expectedVersion == null) return;
  const key = toKey(shopId, id);
  const product = (await readProducts(database, [key])).get(key);
  if (product === undefined) throw refuseUnknown('product', id);
  const skus = (await readSkusOfProducts(database, [key])).get(key) ?? [];
  if (versionOf(product, skus) === expectedVersion) return;
  throw refuse('INVALID_STATE', 'This product has been changed since it was read.', {
    field: 'input.expectedVersion',
  });
}

async function checkHandle(transaction: Catalog, handle: string): Promise<void> {
  if (!isHandle(handle)) {
    throw refuseField('input.handle', 'must fit in a URL, with no spaces and none of / \\ ? #');
  }
  if ((await findHandlesLike(transaction, [handle])).includes(handle)) {
    throw refuseField('input.handle', `is "${handle}", which another product has`);
  }
}

async function findFreeHandle(transaction: Catalog, wanted: string): Promise<string> {
  const taken = new Set(await findHandlesLike(transaction, [wanted]));
  let handle = wanted;
  for (let suffix = 2; taken.has(handle); suffix += 1) handle = `${wanted}-${suffix}`;
  return handle;
}
