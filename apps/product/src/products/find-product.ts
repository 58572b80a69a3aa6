import { isId } from '../catalog/create-id.js';
import { maySee } from '../catalog/visibility.js';
import type { Context } from '../context.js';
import type { Product, ProductField } from './store.js';

/** Null when there is no such product, or none that the caller may see. */
export async function findProduct(
  { caller, loaders }: Context,
  id: string,
  fields: readonly ProductField[],
): Promise<Product | null> {
  const product = isId(id) ? await loaders.products.load(id, fields) : null;
  return product && maySee(caller, product) ? product : null;
}
