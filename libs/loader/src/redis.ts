export {
  type RedisClient,
  RedisValueCache,
  type RedisValueCacheOptions,
} from './value-cache/redis-value-cache.js';
