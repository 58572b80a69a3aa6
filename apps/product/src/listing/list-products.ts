import { type Connection, readPageSize, requireAdmin, toConnection } from '@pannier/graphql-server';
import type { Context } from '../context.js';
import type { Product, ProductField } from '../products/store.js';
import { prepareSearch, type SearchRequest } from '../search/prepare-search.js';
import { type ListKey, loadByList } from './batch-lists.js';
import { readCursor, writeCursor } from './cursor.js';
import { readFacets } from './facets.js';
import { type ListFilter, type ProductFilter, readFilter } from './filter.js';
import { readRememberedPages } from './remember-pages.js';
import type { Sort } from './sorts.js';
import { countProducts } from './store.js';

export interface ProductPage extends Connection<Product> {
  /** What `totalCount` and `facets` count. */
  readonly list: ListKey<ListFilter>;
}

interface ListRequest {
  readonly categoryId?: string | null;
  readonly includeChildren?: boolean | null;
  readonly filter?: ProductFilter | null;
  readonly search?: string | null;
  readonly includeHidden?: boolean | null;
  readonly sort?: Sort | null;
  readonly naturalOrder?: boolean | null;
  readonly first?: number | null;
  readonly after?: string | null;
}

const pageLoader = loadByList('pages', readRememberedPages);
export const countLoader = loadByList('counts', countProducts);
export const facetLoader = loadByList('facets', readFacets);
const searchLoader = loadByList('searches', async (context, _lists, request: SearchRequest) => [
  await prepareSearch(context, request),
]);

export async function listProducts(
  context: Context,
  request: ListRequest,
  fields: readonly ProductField[],
): Promise<ProductPage> {
  const includeHidden = request.includeHidden ?? false;
  if (includeHidden) requireAdmin(context.caller.identity, 'list hidden products');
  const size = readPageSize(request.first);
  const isNatural = request.sort === 'TITLE' && request.naturalOrder;
  const sort = isNatural ? 'TITLE_NATURAL' : (request.sort ?? 'OLDEST');
  const after = request.after == null ? undefined : readCursor(context.shopId, sort, request.after);
  const categoryId = request.categoryId ?? null;
  const text = request.search?.trim();
  const filter: ListFilter = {
    includeHidden,
    includeChildren: request.includeChildren ?? false,
    ...readFilter(request.filter),
    search: text
      ? await searchLoader(context).load({ categoryId: null, query: { text, includeHidden } })
      : undefined,
  };

  const rows = await pageLoader(context).load({
    categoryId,
    query: { ...filter, sort, after, limit: size + 1, fields },
  });
  const page = toConnection(rows, {
    size,
    hasPreviousPage: after !== undefined,
    cursorOf: (row) => writeCursor(context.shopId, sort, row),
  });
  return Object.assign(page, { list: { categoryId, query: filter } });
}
