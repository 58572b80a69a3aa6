import { describe, expect, test, vi } from 'vitest';
import { MemoryValueCache, SimpleStatisticsCollector, TimeoutError, Try } from '../index.js';
import { recordingLoader } from '../testing/recording-loader.js';
import { createGate, hasSettled, idle, ManualTime } from '../testing/time.js';

/** A cache with only the four methods that each must have. */
function plainCache(overrides = () => ({})) {
  const map = new Map();
  return {
    map,
    get: async (key) => map.get(key),
    set: async (key, value) => map.set(key, value),
    delete: async (key) => map.delete(key),
    clear: async () => map.clear(),
    ...overrides(map),
  };
}

describe.each([
  ['a plain cache', () => plainCache()],
  ['MemoryValueCache', () => new MemoryValueCache()],
])('with %s', (_name, createCache) => {
  test('hits settle at once, and only misses reach the batch function', async () => {
    const valueCache = createCache();
    await recordingLoader({ valueCache, completeValueAfterCacheSet: true }).loader.load(1);
    const statisticsCollector = new SimpleStatisticsCollector();
    const { loader, batches } = recordingLoader(
      { valueCache, statisticsCollector },
      () => new Promise(() => {}),
    );

    expect(await Promise.race([loader.load(1), loader.load(2)])).toBe('<1>');
    expect(batches).toEqual([[2]]);
    expect(loader.getStatistics()).toMatchObject({ valueCacheHitCount: 1, valueCacheMissCount: 1 });
    expect(loader.getValueCache()).toBe(valueCache);
  });

  test('null is stored, but no failure and nothing primed', async () => {
    const valueCache = createCache();
    const { loader } = recordingLoader({ valueCache }, () => [null, new Error('no')]);
    await loader.prime(3, 'primed').loadMany([1, 2, 3]);
    await idle();
    const stored = await Promise.all([1, 2, 3].map((key) => valueCache.get(key)));
    expect(stored).toEqual([null, undefined, undefined]);
  });

  test.each(['clear', 'clearAll', 'invalidate', 'invalidateAll'])(
    'after %s on one loader, no earlier load of another writes its value back',
    async (method) => {
      const valueCache = createCache();
      const gate = createGate();
      const early = recordingLoader({ valueCache }, () => gate.opened).loader.load(1);
      await idle();
      await valueCache.set(1, 'old');
      await recordingLoader({ valueCache }).loader[method](1);

      gate.open(['old']);
      expect(await early).toBe('old');
      await idle();
      expect(await valueCache.get(1)).toBeUndefined();
    },
  );

  test('a stored value with too few fields is fetched again, with those it had', async () => {
    const valueCache = createCache();
    const options = { valueCache, selectFields: true, completeValueAfterCacheSet: true };
    const load = (fields) =>
      recordingLoader(options, (_keys, env) => [[...env.fields].sort()]).loader.load(1, fields);

    expect(await load(['a', 'b'])).toEqual(['a', 'b']);
    expect(await load(['a'])).toEqual(['a', 'b']);
    expect(await load(['c'])).toEqual(['a', 'b', 'c']);
  });
});

test('a store that can batch is read once and written once', async () => {
  const getValues = vi.fn(async () => [undefined, 'hit', undefined]);
  const setValues = vi.fn(async () => {});
  const { loader } = recordingLoader({ valueCache: plainCache(() => ({ getValues, setValues })) });

  expect(await loader.loadAll([1, 2, 3])).toEqual(['<1>', 'hit', '<3>']);
  expect(getValues.mock.calls).toEqual([[[1, 2, 3]]]);
  expect(setValues.mock.calls.map(([entries]) => Object.fromEntries(entries))).toEqual([
    { 1: '<1>', 3: '<3>' },
  ]);
});

test('getValues may give a Try for each key', async () => {
  const getValues = async () => [Try.succeeded('hit'), Try.alwaysFailed(), Try.succeeded(null)];
  const { loader } = recordingLoader({ valueCache: plainCache(() => ({ getValues })) });
  expect(await loader.loadAll([1, 2, 3])).toEqual(['hit', '<2>', null]);
});

test('the eviction of a failed batch leaves the value cache alone', async () => {
  const valueCache = plainCache(() => ({ delete: vi.fn() }));
  await recordingLoader({ valueCache }, () => Promise.reject(new Error('down'))).loader.tryLoad(1);
  expect(valueCache.delete).not.toHaveBeenCalled();
});

test.each([true, false])('completeValueAfterCacheSet: %s', async (completeValueAfterCacheSet) => {
  const gate = createGate();
  const valueCache = plainCache(() => ({ set: () => gate.opened }));
  const load = recordingLoader({ valueCache, completeValueAfterCacheSet }).loader.load(1);
  expect(await hasSettled(load)).toBe(!completeValueAfterCacheSet);
  gate.open();
  expect(await load).toBe('<1>');
});

test('a slow write that lands after a clear is removed again', async () => {
  const gate = createGate();
  const valueCache = plainCache((map) => ({
    set: (key, value) => gate.opened.then(() => map.set(key, value)),
  }));
  const { loader } = recordingLoader({ valueCache });
  await loader.load(1);
  const removal = loader.invalidate(1);
  await idle();
  gate.open();
  expect(await removal).toBe(true);
  expect(valueCache.map.size).toBe(0);
});

test('a key whose removal failed is a miss until it has been removed', async () => {
  let isDown = true;
  const valueCache = plainCache((map) => ({
    delete: async (key) => (isDown ? Promise.reject(new Error('down')) : map.delete(key)),
  }));
  valueCache.map.set(1, 'old');
  const options = { valueCache, onValueCacheError() {} };

  expect(await recordingLoader(options).loader.invalidate(1)).toBe(false);
  expect(await recordingLoader(options).loader.load(1)).toBe('<1>');
  isDown = false;
  expect(await recordingLoader(options).loader.load(1)).toBe('<1>');
  expect(valueCache.map.get(1)).not.toBe('old');
});

test.each([
  ['rejects', () => Promise.reject(new RangeError('down')), RangeError],
  ['throws', () => JSON.parse('{'), SyntaxError],
  ['hangs', () => new Promise(() => {}), TimeoutError],
])('a cache that %s is a miss, and is reported', async (_name, fault, type) => {
  const timers = new ManualTime();
  const onValueCacheError = vi.fn();
  const valueCache = plainCache(() => ({ get: fault, set: fault }));
  const options = { valueCache, timers, onValueCacheError, completeValueAfterCacheSet: true };
  const load = recordingLoader(options).loader.load(1);
  await timers.advance(1000);

  expect(await load).toBe('<1>');
  expect(onValueCacheError.mock.calls).toEqual([
    [expect.any(type), 'get'],
    [expect.any(type), 'set'],
  ]);
});

test('MemoryValueCache drops what is unused for longest, and what has expired', async () => {
  const time = new ManualTime();
  const cache = new MemoryValueCache({ maxSize: 2, ttlMs: 100, clock: time.clock });
  await cache.set('a', 1);
  await cache.set('b', 2);
  await time.advance(99);
  await cache.get('a');
  await cache.set('c', 3);
  expect(await cache.getValues(['a', 'b', 'c'])).toEqual([1, undefined, 3]);

  await time.advance(1);
  expect(await cache.getValues(['a', 'c'])).toEqual([undefined, 3]);
  expect(cache.size).toBe(1);
});
