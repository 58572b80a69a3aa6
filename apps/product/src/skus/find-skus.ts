import { isId } from '../catalog/create-id.js';
import { maySee } from '../catalog/visibility.js';
import type { Context } from '../context.js';
import type { Product } from '../products/store.js';
import type { Sku } from './store.js';

/** Null when there is no such SKU, or none that the caller may see. */
export async function findSku({ caller, loaders }: Context, id: string): Promise<Sku | null> {
  const sku = isId(id) ? await loaders.skus.load(id) : null;
  return sku && maySee(caller, { hidden: isWithdrawn(sku) }) ? sku : null;
}

export async function findSkusOf({ caller, loaders }: Context, product: Product): Promise<Sku[]> {
  const skus = (await loaders.skusOfProducts.load(product.id)) ?? [];
  const shown = skus.filter((sku) => maySee(caller, sku));
  return product.hidden ? shown.map((sku) => ({ ...sku, isProductHidden: true })) : shown;
}

export function isAvailable(sku: Sku): boolean {
  return !isWithdrawn(sku) && (sku.stock === null || sku.stock > 0 || sku.sellsPastZero);
}

function isWithdrawn({ hidden, isProductHidden = false }: Sku): boolean {
  return hidden || isProductHidden;
}
