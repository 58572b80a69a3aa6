import { readVersions } from '../catalog/changes.js';
import type { Context } from '../context.js';
import { loadById } from '../loaders.js';
import { isNarrowed } from './filter.js';
import type { Lists } from './lists.js';
import { type ListedProduct, type PageQuery, readPages } from './store.js';

const loadVersion = loadById('versions', readVersions);

/**
 * A page is good while its shop has the version that it was read with. The database is asked for
 * that each time, in a statement that requests share, so no replica gives an old page.
 */
export async function readRememberedPages(
  context: Context,
  lists: Lists,
  query: PageQuery,
): Promise<ListedProduct[][]> {
  const memory = context.service.cache?.pageMemory();
  // Few searches and filters come twice, and stock changes no version.
  if (!memory || isNarrowed(query)) return readPages(context, lists, query);

  const key = JSON.stringify([context.shopId, lists, query]);
  const known = memory.get(key) as ListedProduct[][] | undefined;
  if (known && versionOf(known) === (await loadVersion(context, ''))) return known;
  const pages = await readPages(context, lists, query);
  if (versionOf(pages) !== undefined) memory.set(key, pages);
  return pages;
}

function versionOf(pages: ListedProduct[][]): number | undefined {
  return pages.find((page) => page.length > 0)?.[0]?.version;
}
