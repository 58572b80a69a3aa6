import { reportRedisCluster } from '@pannier/graphql-server';
import { RedisValueCache } from '@pannier/loader/redis';
import type { FastifyBaseLogger } from 'fastify';
import { Redis } from 'ioredis';
import { lifetimeMs, type TextStore } from './text-store.js';

/** A Redis that is silent for this long is dropped, so that later requests do not wait for it. */
const silenceMs = 2000;
const retryMs = 500;

/** It connects in the background. */
export function createRedisStore(url: string, log: FastifyBaseLogger): TextStore {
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

  const texts = new RedisValueCache<string, string>(redis, {
    prefix: 'pannier:products:',
    ttlMs: lifetimeMs,
    serialize: String,
    deserialize: String,
  });
  return {
    isUp: () => redis.status === 'ready',
    getValues: (ids) => texts.getValues(ids),
    setValues: (entries) => texts.setValues(entries),
    delete: (id) => texts.delete(id),
    clear: () => texts.clear(),
    close: () => redis.disconnect(),
  };
}
