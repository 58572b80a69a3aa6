import { readVersions } from '../catalog/changes.js';
import type { Context } from '../context.js';
import { loadById } from '../loaders.js';
import { type ListedProduct, type Lists, type PageQuery, readPages } from './store.js';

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
  // Few searches come twice, and they would push the rest out.
  if (!memory || query.words) return readPages(context, lists, query);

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
