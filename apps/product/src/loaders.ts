import { toKey } from '@pannier/database';
import { defineLoader } from '@pannier/graphql-server';
import { DataLoader, SharedBatches } from '@pannier/loader';
import type { Memory } from './cache/memory.js';
import type { CatalogSql } from './catalog/tables.js';
import type { Context } from './context.js';

/** Each key names a shop and an id in it. */
type ReadByKeys<Value> = (
  database: CatalogSql,
  keys: readonly string[],
  fields: Iterable<string> | undefined,
  memory: Memory | undefined,
) => Promise<Map<string, Value>>;

/** Looks only in the request's own shop. */
type LoadById<Value> = (
  context: Context,
  id: string,
  fields?: readonly string[],
) => Promise<Value | null>;

/** While two statements are out, the next gathers keys, so batches grow with the load. */
export const sharing = {
  maxConcurrency: 2,
  maxBatchSize: 1000,
  timeoutMs: 10_000,
  // No id can fail a statement, so a failure is the database's and would only come again.
  retryAlone: false,
};

/** So that their metrics begin at zero, and not at first use. */
export const loaderNames: string[] = [];

/** The requests of all shops share its statements. So `read` must not depend on who asks. */
export function loadById<Value>(
  name: string,
  read: ReadByKeys<Value>,
  { selectFields = false, isCached = false } = {},
): LoadById<Value> {
  loaderNames.push(name);
  const loaderOf = defineLoader<Context, DataLoader<string, Value | null>>((service) => {
    const { database: pool, cache, instrumentationFor, statisticsFor } = service;
    const shared = SharedBatches.mapped(
      (keys: readonly string[], { fields }) => read(pool.sql, keys, fields, cache?.memory()),
      { name, selectFields, ...sharing, instrumentation: instrumentationFor() },
    );
    const statisticsCollector = statisticsFor(name);

    return ({ caller, database, usesCache }) => {
      const options = { statisticsCollector, ...(isCached && usesCache && cache?.loaderOptions()) };
      if (caller.sharesWork) return shared.loader(caller.identity.role, options);
      return DataLoader.mapped(
        (keys: readonly string[], { fields }) => read(database, keys, fields, cache?.memory()),
        { ...options, name, selectFields, instrumentation: instrumentationFor(caller) },
      );
    };
  });
  return (context, id, fields) => loaderOf(context).load(toKey(context.shopId, id), fields);
}
