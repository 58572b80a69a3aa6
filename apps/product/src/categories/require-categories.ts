import { toKey } from '@pannier/database';
import { refuseUnknown } from '@pannier/graphql-server';
import type { Catalog } from '../catalog/tables.js';
import { readCategories } from './store.js';

/** Refuses the first of these ids that is not a category's. */
export async function requireCategories(
  { database, shopId }: Catalog,
  ids: readonly string[],
): Promise<void> {
  const keys = ids.map((id) => toKey(shopId, id));
  const found = await readCategories(database, keys);
  const unknownId = ids.find((id) => !found.has(toKey(shopId, id)));
  if (unknownId !== undefined) throw refuseUnknown('category', unknownId);
}
