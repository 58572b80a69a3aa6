import { toKey } from '@pannier/database';
import { refuseUnknown } from '@pannier/graphql-server';
import type { Catalog } from '../catalog/tables.js';
import { type Category, readCategories } from './store.js';

/** Gives the categories, or refuses the first of these ids that is not one's. */
export async function requireCategories(
  { database, shopId }: Catalog,
  ids: readonly string[],
): Promise<Category[]> {
  const keys = ids.map((id) => toKey(shopId, id));
  const found = await readCategories(database, keys);
  const unknownId = ids.find((id) => !found.has(toKey(shopId, id)));
  if (unknownId !== undefined) throw refuseUnknown('category', unknownId);
  return [...found.values()];
}
