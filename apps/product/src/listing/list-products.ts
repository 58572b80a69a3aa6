import { type Connection, readPageSize, requireAdmin, toConnection } from '@pannier/graphql-server';
import type { Context } from '../context.js';
import type { QueryProductsArgs } from '../generated/resolvers.js';
import type { Product, ProductField } from '../products/store.js';
import type { ListKey } from './batch-lists.js';
import { readCursor, writeCursor } from './cursor.js';
import { readSearch } from './search.js';
import type { ListFilter } from './store.js';

export interface ProductPage extends Connection<Product> {
  /** What `totalCount` counts. */
  readonly list: ListKey<ListFilter>;
}

export async function listProducts(
  { caller, loaders }: Context,
  request: QueryProductsArgs,
  fields: readonly ProductField[],
): Promise<ProductPage> {
  const includeHidden = request.includeHidden ?? false;
  if (includeHidden) requireAdmin(caller.identity, 'list hidden products');
  const size = readPageSize(request.first);
  const sort = request.sort ?? 'OLDEST';
  const after = request.after == null ? undefined : readCursor(sort, request.after);
  const categoryId = request.categoryId ?? null;
  const filter = { includeHidden, words: readSearch(request.search) };

  const rows = await loaders.pages.load({
    categoryId,
    query: { ...filter, sort, after, limit: size + 1, fields },
  });
  const page = toConnection(rows, {
    size,
    hasPreviousPage: after !== undefined,
    cursorOf: (row) => writeCursor(sort, row),
  });
  return Object.assign(page, { list: { categoryId, query: filter } });
}
