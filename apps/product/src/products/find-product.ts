import { isId } from '../catalog/create-id.js';
import { maySee } from '../catalog/visibility.js';
import type { Context } from '../context.js';
import { loadById } from '../loaders.js';
import { type Product, type ProductField, readProducts } from './store.js';

const loadProduct = loadById('products', readProducts, { selectFields: true, isCached: true });

/** Null when there is no such product, or none that the caller may see. */
export async function findProduct(
  context: Context,
  id: string,
  fields: readonly ProductField[],
): Promise<Product | null> {
  const product = isId(id) ? await loadProduct(context, id, fields) : null;
  return product && maySee(context.caller, product) ? product : null;
}
