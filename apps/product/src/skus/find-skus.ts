import { isId } from '../catalog/create-id.js';
import { maySee } from '../catalog/visibility.js';
import type { Context } from '../context.js';
import { loadById } from '../loaders.js';
import type { Product } from '../products/store.js';
import { readSkusThrough } from './remember-skus.js';
import { readSkus, readSkusOfProducts, type Sku } from './store.js';

const loadSku = loadById('skus', readSkus);
const loadSkusOf = loadById('skusOfProducts', (database, keys, _fields, memory) =>
  memory ? readSkusThrough(memory, database, keys) : readSkusOfProducts(database, keys),
);

/** Null when there is no such SKU, or none that the caller may see. */
export async function findSku(context: Context, id: string): Promise<Sku | null> {
  const sku = isId(id) ? await loadSku(context, id) : null;
  return sku && maySee(context.caller, { hidden: isWithdrawn(sku) }) ? sku : null;
}

export async function findSkusOf(context: Context, product: Product): Promise<Sku[]> {
  const skus = (await loadSkusOf(context, product.id)) ?? [];
  const shown = skus.filter((sku) => maySee(context.caller, sku));
  return product.hidden ? shown.map((sku) => ({ ...sku, isProductHidden: true })) : shown;
}

export function isAvailable(sku: Sku): boolean {
  return !isWithdrawn(sku) && (sku.stock === null || sku.stock > 0 || sku.sellsPastZero);
}

function isWithdrawn({ hidden, isProductHidden = false }: Sku): boolean {
  return hidden || isProductHidden;
}
