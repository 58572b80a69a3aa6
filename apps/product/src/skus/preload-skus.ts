import { toKey } from '@pannier/database';
import { defineLoader } from '@pannier/graphql-server';
import { type DataLoader, SharedBatches } from '@pannier/loader';
import type { Context } from '../context.js';
import { sharing } from '../loaders.js';
import type { Product } from '../products/store.js';
import { readRememberedSkus } from './remember-skus.js';
import type { Sku } from './store.js';

type SkusByKey = Map<string, Sku[]>;

/** The keys of a whole page are one key here. Each page gets the answer for all. */
const pageLoader = defineLoader<Context, DataLoader<string[], SkusByKey>>((service) => {
  const { database, cache, instrumentationFor } = service;
  const loader = new SharedBatches(
    async (pages: readonly string[][]) => {
      const skus = await readRememberedSkus(
        database.sql,
        [...new Set(pages.flat())],
        cache?.memory(),
      );
      return pages.map(() => skus);
    },
    { ...sharing, name: 'skusOfPages', maxBatchSize: 20, instrumentation: instrumentationFor() },
  ).loader(null, { cache: false });
  return () => loader;
});

/** By the ids of their products, with the hidden ones. */
export const preloadedSkus = defineLoader<Context, Map<string, Sku[] | undefined>>(
  () => () => new Map(),
);

/**
 * Loads the SKUs of a page ahead, so that all below the page is resolved with no promise. That saves
 * a quarter of the page's time. A traced request goes through its loader, which counts what it does.
 */
export async function preloadSkus(context: Context, products: readonly Product[]): Promise<void> {
  if (products.length === 0 || !context.caller.sharesWork) return;
  const keys = products.map(({ id }) => toKey(context.shopId, id));
  const skus = await pageLoader(context).load(keys);
  const preloaded = preloadedSkus(context);
  products.forEach(({ id }, index) => preloaded.set(id, skus.get(keys[index] as string)));
}
