import { type Caller, countLoads, instrumentLoaders } from '@pannier/graphql-server';
import { DataLoader, defineLoaders, SharedBatches } from '@pannier/loader';
import type { FastifyInstance } from 'fastify';
import type { CacheOptions } from './cache/product-cache.js';
import type { CatalogSql } from './catalog/tables.js';
import { type Category, readCategories } from './categories/store.js';
import { batchLists, type ListKey } from './listing/batch-lists.js';
import {
  countProducts,
  type ListedProduct,
  type ListFilter,
  type Lists,
  type PageQuery,
  readPages,
} from './listing/store.js';
import { type Product, readProducts } from './products/store.js';
import { readSkus, readSkusOfProducts, type Sku } from './skus/store.js';

type ById<Value> = DataLoader<string, Value | null>;
type ByList<Query, Value> = DataLoader<ListKey<Query>, Value, string>;

export interface Loaders {
  /** The second argument of `load` lists the fields to read. */
  readonly products: ById<Product>;
  readonly skus: ById<Sku>;
  readonly skusOfProducts: ById<Sku[]>;
  readonly categories: ById<Category>;
  readonly pages: ByList<PageQuery, ListedProduct[]>;
  readonly counts: ByList<ListFilter, number>;
}

/** What one request's loaders are made from. */
export interface LoaderScope {
  readonly caller: Caller;
  readonly database: CatalogSql;
  readonly cacheOptions: CacheOptions | undefined;
}

type ReadByIds<Value> = (
  database: CatalogSql,
  ids: readonly string[],
  fields: Iterable<string> | undefined,
) => Promise<Map<string, Value>>;

/** While two statements are out, the next gathers keys, so batches grow with the load. */
const sharing = { maxConcurrency: 2, maxBatchSize: 1000, timeoutMs: 10_000 };

/** Sets up the batches that requests share, and gives the function that makes a request's loaders. */
export function prepareLoaders(
  app: FastifyInstance,
  pool: CatalogSql,
): (scope: LoaderScope) => Loaders {
  const instrumentationFor = instrumentLoaders(app);
  const statisticsFor = countLoads(app);

  function byId<Value>(
    name: string,
    read: ReadByIds<Value>,
    { selectFields = false, isCached = false } = {},
  ): (scope: LoaderScope) => ById<Value> {
    const shared = SharedBatches.mapped(
      (ids: readonly string[], { fields }) => read(pool, ids, fields),
      // No id can fail a statement, so a failure is the database's and would only come again.
      { name, selectFields, ...sharing, retryAlone: false, instrumentation: instrumentationFor() },
    );
    const statisticsCollector = statisticsFor(name);
    return ({ caller, database, cacheOptions }) => {
      const options = { statisticsCollector, ...(isCached && cacheOptions) };
      if (caller.sharesWork) return shared.loader(caller.identity.role, options);
      return DataLoader.mapped(
        (ids: readonly string[], { fields }) => read(database, ids, fields),
        { ...options, name, selectFields, instrumentation: instrumentationFor(caller) },
      );
    };
  }

  /** Not shared, so that one request's slow search delays no other. */
  function byList<Query, Value>(
    read: (database: CatalogSql, lists: Lists, query: Query) => Promise<Value[]>,
  ): (scope: LoaderScope) => ByList<Query, Value> {
    return ({ caller, database }) =>
      new DataLoader(
        (keys: readonly ListKey<Query>[]) =>
          batchLists(keys, (lists, query) => read(database, lists, query)),
        { cacheKeyFn: (key) => JSON.stringify(key), instrumentation: instrumentationFor(caller) },
      );
  }

  return defineLoaders({
    products: byId('products', readProducts, { selectFields: true, isCached: true }),
    skus: byId('skus', readSkus),
    skusOfProducts: byId('skusOfProducts', readSkusOfProducts),
    categories: byId('categories', readCategories),
    pages: byList(readPages),
    counts: byList(countProducts),
  });
}
