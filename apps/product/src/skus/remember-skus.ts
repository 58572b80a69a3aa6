import type { Memory } from '../cache/memory.js';
import type { CatalogSql } from '../catalog/tables.js';
import { readChangedSkus, readSkusOfProducts, type Sku, type StampedSkus } from './store.js';

/** Always asks the database, so stock is never old. It sends only the SKUs that have changed. */
export async function readRememberedSkus(
  database: CatalogSql,
  keys: readonly string[],
  memory: Memory | undefined,
): Promise<Map<string, Sku[]>> {
  if (!memory) return readSkusOfProducts(database, keys);
  const known = keys.map((key) => memory.get(`skus ${key}`) as StampedSkus | undefined);
  const stamps = known.map((entry) => entry?.stamp ?? '');
  const changed = await readChangedSkus(database, keys, stamps);
  const lists = new Map<string, Sku[]>();
  for (const [index, key] of keys.entries()) {
    // Unknown ids are not kept: anyone could push the real products out with them.
    if (changed[index]?.skus.length) memory.set(`skus ${key}`, changed[index]);
    lists.set(key, (changed[index] ?? known[index])?.skus ?? []);
  }
  return lists;
}
