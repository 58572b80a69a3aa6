import { HttpRefusal } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import { LRUCache } from 'lru-cache';
import type { TrafficSettings } from './settings.js';

/** Counts a request, and refuses it by throwing or rejecting. Without Redis it makes no promise. */
export type LimitRate = (clientKey: string) => Promise<void> | undefined;

const WINDOW_MS = 1000;
const MAX_CLIENTS = 50_000;

/** Each client may make so many requests in the second that begins with its first. */
export async function createRateLimit(
  app: FastifyInstance,
  { PANNIER_RATE_LIMIT: limit, REDIS_URL: redisUrl }: TrafficSettings,
): Promise<LimitRate | undefined> {
  if (limit === 0) return undefined;
  const countHere = createLocalCounter();
  const countEverywhere =
    redisUrl === undefined
      ? undefined
      : await (await import('./shared-counter.js')).createSharedCounter(app, redisUrl, WINDOW_MS);

  // Made once, since a flood should cost as little as possible.
  const message = `This client has passed the limit of ${limit} requests a second.`;
  const refusal = new HttpRefusal(429, 'RATE_LIMITED', message, { 'retry-after': '1' });
  function check(count: number): void {
    if (count > limit) throw refusal;
  }

  return function limitRate(key) {
    // The local count spares Redis a flood, and holds the limit while Redis is away.
    check(countHere(key));
    return countEverywhere?.(key).then(check);
  };
}

function createLocalCounter(): (key: string) => number {
  const windows = new LRUCache<string, { count: number; endsAt: number }>({ max: MAX_CLIENTS });

  return function count(key) {
    const now = performance.now();
    const window = windows.get(key);
    if (window !== undefined && now < window.endsAt) return ++window.count;
    windows.set(key, { count: 1, endsAt: now + WINDOW_MS });
    return 1;
  };
}
