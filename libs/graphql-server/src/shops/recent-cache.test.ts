import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { RecentCache } from '../index.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function createCache() {
  const cache = new RecentCache<object | null>(() => 1000);
  const get = (key: string, ask: () => Promise<object | null>) => {
    vi.advanceTimersByTime(1);
    return cache.get(key, ask);
  };
  return { cache, get };
}
const giving = (value) => () => Promise.resolve(value);
const failing = () => Promise.reject(new Error('It is down.'));

it('asks once for a while, also about a miss, and again after an expiry', async () => {
  const { cache, get } = createCache();
  expect(await Promise.all([get('a', giving(null)), get('a', giving({}))])).toEqual([null, null]);
  expect(get('a', giving({}))).toBeNull();
  vi.advanceTimersByTime(1000);
  expect(await get('a', giving({ turn: 2 }))).toEqual({ turn: 2 });
  cache.expire();
  expect(await get('a', giving({ turn: 3 }))).toEqual({ turn: 3 });
  cache.expire('b');
  expect(await get('a', giving({ turn: 4 }))).toEqual({ turn: 3 });
  cache.expire('a');
  expect(await get('a', giving({ turn: 5 }))).toEqual({ turn: 5 });
});

it('gives the old value while the source is down or slow, and keeps no failure', async () => {
  const { cache, get } = createCache();
  await expect(get('a', failing)).rejects.toThrow('It is down.');
  await get('a', giving({ turn: 1 }));
  cache.expire();
  expect(await get('a', failing)).toEqual({ turn: 1 });
  cache.expire();
  const slow = get('a', () => new Promise(() => {}));
  vi.advanceTimersByTime(250);
  expect(await slow).toEqual({ turn: 1 });
});

it('holds no more than 10,000 misses, which push out no hit', async () => {
  const { cache, get } = createCache();
  const names = Array.from({ length: 30_000 }, (_, number) => String(number));
  await get('real', giving({}));
  for (const name of names) await get(name, giving(null));
  expect(names.filter((name) => cache.peek(name) === null)).toHaveLength(10_000);
  expect(cache.peek('real')).toEqual({});
});
