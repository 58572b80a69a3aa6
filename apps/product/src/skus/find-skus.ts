import { isId } from '../catalog/create-id.js';
import { maySee } from '../catalog/visibility.js';
import type { Context } from '../context.js';
import { loadById } from '../loaders.js';
import type { Product } from '../products/store.js';
import { preloadedSkus } from './preload-skus.js';
import { readRememberedSkus } from './remember-skus.js';
import { readSkus, type Sku } from './store.js';

const loadSku = loadById('skus', readSkus);
const loadSkusOf = loadById('skusOfProducts', (database, keys, _fields, memory) =>
  readRememberedSkus(database, keys, memory),
);

/** Null when there is no such SKU, or none that the caller may see. */
export async function findSku(context: Context, id: string): Promise<Sku | null> {
  const sku = isId(id) ? await loadSku(context, id) : null;
  return sku && maySee(context.caller, { hidden: isWithdrawn(sku) }) ? sku : null;
}

export function findSkusOf(context: Context, product: Product): Sku[] | Promise<Sku[]> {
  function show(skus: Sku[] | null): Sku[] {
    const shown = skus?.filter((sku) => maySee(context.caller, sku)) ?? [];
    return product.hidden ? shown.map((sku) => ({ ...sku, isProductHidden: true })) : shown;
  }
  const known = preloadedSkus(context).get(product.id);
  return known ? show(known) : loadSkusOf(context, product.id).then(show);
}

export function isAvailable(sku: Sku): boolean {
  return !isWithdrawn(sku) && (sku.stock === null || sku.stock > 0 || sku.sellsPastZero);
}

function isWithdrawn({ hidden, isProductHidden = false }: Sku): boolean {
  return hidden || isProductHidden;
}
