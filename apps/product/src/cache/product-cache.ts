import type { Listener } from '@pannier/database';
import type { Options } from '@pannier/loader';
import type { FastifyInstance } from 'fastify';
import { Counter } from 'prom-client';
import type { CatalogChange } from '../catalog/changes.js';
import type { CatalogSql } from '../catalog/tables.js';
import type { ProductSettings } from '../settings.js';
import { followChanges } from './follow-changes.js';
import { Freshness } from './freshness.js';
import { createMemory, type Memory, storeProductsIn } from './memory.js';
import type { ProductStore } from './product-store.js';
import { StampedCache } from './stamped-cache.js';

export type CacheOptions = Pick<Options<string, unknown>, 'valueCache' | 'onValueCacheError'>;

export interface ProductCache {
  /** What makes a loader use the cache. Undefined while the cache is down or cannot be trusted. */
  loaderOptions(): CacheOptions | undefined;
  /** A product that needs no load. */
  peek: StampedCache['peek'];
  /** For values that are checked against the database at each use. Undefined while that is in doubt. */
  memory(): Memory | undefined;
  /** The same for pages. Anyone can ask for countless different ones, so they push out nothing else. */
  pageMemory(): Memory | undefined;
  /** For this replica's own changes, which must count before their notification arrives. */
  record(change: CatalogChange): void;
}

const pageShare = 1 / 4;
const warningPauseMs = 60_000;

/** Keeps products, lists and SKUs across requests until the service closes. */
export async function openProductCache(
  app: FastifyInstance,
  settings: ProductSettings,
  database: CatalogSql,
  listener: Listener,
): Promise<ProductCache> {
  const memory = createMemory(settings.PANNIER_VALUE_CACHE_MB * (1 - pageShare));
  const pages = createMemory(settings.PANNIER_VALUE_CACHE_MB * pageShare);
  const store = await openStore(app, settings.REDIS_URL, memory);
  app.addHook('onClose', () => store.close());

  const freshness = new Freshness();
  await followChanges(listener, database, freshness, () => {
    memory.clear();
    pages.clear();
  });

  const failures = new Counter({
    name: 'pannier_value_cache_failures_total',
    help: 'Reads and writes of the value cache that failed or took too long.',
    registers: [app.service.metrics],
  });
  let quietUntil = 0;
  const valueCache = new StampedCache(store, freshness);
  const options: CacheOptions = {
    valueCache,
    onValueCacheError(err, operation) {
      failures.inc();
      if (Date.now() < quietUntil) return;
      quietUntil = Date.now() + warningPauseMs;
      app.log.warn({ err, operation }, 'the cache failed, so products come from the database');
    },
  };
  return {
    loaderOptions: () => (listener.connected && store.isUp() ? options : undefined),
    peek: (shopId, key, fields) =>
      listener.connected ? valueCache.peek(shopId, key, fields) : undefined,
    memory: () => (listener.connected ? memory : undefined),
    pageMemory: () => (listener.connected ? pages : undefined),
    record: (change) => freshness.record(change),
  };
}

async function openStore(
  app: FastifyInstance,
  redisUrl: string | undefined,
  memory: Memory,
): Promise<ProductStore> {
  if (redisUrl === undefined) return storeProductsIn(memory);
  // Loaded late, so that a service without Redis does not carry its client.
  const { createRedisStore } = await import('./redis-store.js');
  return createRedisStore(redisUrl, app.log);
}
