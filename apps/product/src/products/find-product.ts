import { isHandle } from '@pannier/catalog-files';
import { toKey } from '@pannier/database';
import { isId } from '../catalog/create-id.js';
import { maySee } from '../catalog/visibility.js';
import type { Context } from '../context.js';
import { loadById } from '../loaders.js';
import { type Product, type ProductField, readProducts, readProductsByHandle } from './store.js';

const loadProduct = loadById('products', readProducts, { selectFields: true, isCached: true });
const loadByHandle = loadById('productsByHandle', readProductsByHandle, { selectFields: true });

/** Null when there is no such product, or none that the caller may see. */
export function findProduct(
  context: Context,
  id: string,
  fields: readonly ProductField[],
): Product | null | Promise<Product | null> {
  const show = (product: Product | null): Product | null =>
    product && maySee(context.caller, product) ? product : null;
  if (!isId(id)) return null;
  const known = peekProduct(context, id, fields);
  return known ? show(known) : loadProduct(context, id, fields).then(show);
}

export async function findProductByHandle(
  context: Context,
  handle: string,
  fields: readonly ProductField[],
): Promise<Product | null> {
  const product = isHandle(handle) ? await loadByHandle(context, handle, fields) : null;
  return product && maySee(context.caller, product) ? product : null;
}

/** A traced request goes through its loader, which counts what it does. */
function peekProduct(
  { service, caller, shopId, usesCache }: Context,
  id: string,
  fields: readonly ProductField[],
): Product | undefined {
  if (!usesCache || !caller.sharesWork) return undefined;
  const product = service.cache?.peek(shopId, toKey(shopId, id), fields);
  if (product) service.statisticsFor('products').count('valueCacheHitCount', 1);
  return product;
}
