import { reportRedisCluster } from '@pannier/graphql-server';
import { RedisValueCache } from '@pannier/loader/redis';
import type { FastifyBaseLogger } from 'fastify';
import { Redis } from 'ioredis';
import { lifetimeMs, type ProductStore, type StampedProduct } from './product-store.js';

/** A Redis that is silent for this long is dropped, so that later requests do not wait for it. */
const silenceMs = 2000;
const retryMs = 500;

/** It connects in the background. */
export function createRedisStore(url: string, log: FastifyBaseLogger): ProductStore {
  const redis = new Redis(url, {
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    socketTimeout: silenceMs,
    retryStrategy: () => retryMs,
  });
  reportRedisCluster(redis, log);
  let hasWarned = false;
  redis.on('ready', () => (hasWarned = false));
  redis.on('error', (error) => {
    if (!hasWarned) log.warn({ err: error }, 'Redis failed, so products come from the database');
    hasWarned = true;
  });

  const products = new RedisValueCache<string, StampedProduct>(redis, {
    prefix: 'pannier:products:',
    ttlMs: lifetimeMs,
    serialize: (value) => JSON.stringify(value),
    deserialize: (text) => JSON.parse(text) as StampedProduct,
  });
  return {
    isUp: () => redis.status === 'ready',
    getValues: (keys) => products.getValues(keys),
    setValues: (entries) => products.setValues(entries),
    delete: (key) => products.delete(key),
    clear: () => products.clear(),
    close: () => redis.disconnect(),
  };
}
