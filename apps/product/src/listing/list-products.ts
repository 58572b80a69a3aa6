import { type Connection, readPageSize, requireAdmin, toConnection } from '@pannier/graphql-server';
import type { Context } from '../context.js';
import type { Product, ProductField } from '../products/store.js';
import { type ListKey, loadByList } from './batch-lists.js';
import { readCursor, writeCursor } from './cursor.js';
import { readRememberedPages } from './remember-pages.js';
import { readSearch } from './search.js';
import type { Sort } from './sorts.js';
import { countProducts, type ListFilter } from './store.js';

export interface ProductPage extends Connection<Product> {
  /** What `totalCount` counts. */
  readonly list: ListKey<ListFilter>;
}

interface ListRequest {
  readonly categoryId?: string | null;
  readonly search?: string | null;
  readonly includeHidden?: boolean | null;
  readonly sort?: Sort | null;
  readonly first?: number | null;
  readonly after?: string | null;
}

const pageLoader = loadByList('pages', readRememberedPages);
export const countLoader = loadByList('counts', countProducts);

export async function listProducts(
  context: Context,
  request: ListRequest,
  fields: readonly ProductField[],
): Promise<ProductPage> {
  const includeHidden = request.includeHidden ?? false;
  if (includeHidden) requireAdmin(context.caller.identity, 'list hidden products');
  const size = readPageSize(request.first);
  const sort = request.sort ?? 'OLDEST';
  const after = request.after == null ? undefined : readCursor(context.shopId, sort, request.after);
  const categoryId = request.categoryId ?? null;
  const filter = { includeHidden, words: readSearch(request.search) };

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
