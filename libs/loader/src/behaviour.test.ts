import { AsyncLocalStorage } from 'node:async_hooks';
import { install } from '@sinonjs/fake-timers';
import { reactive } from '@vue/reactivity';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MemoryValueCache, SimpleStatisticsCollector, TimeoutError, Try } from './index.js';
import { kinds } from './testing/kinds.js';
import { recordingLoader, wrapKeys } from './testing/recording-loader.js';
import { createGate, hasSettled, idle, ManualTime } from './testing/time.js';

const never = () => new Promise(() => {});
const failOdd = (keys) => keys.map((key) => (key % 2 ? new Error(`no ${key}`) : `<${key}>`));

describe.each(kinds)('a $name loader', ({ create, hasDistinctKeys }) => {
  const record = (options, backend) => recordingLoader(options, backend, create);

  test('sends the loads of one turn as one batch, and remembers them', async () => {
    const { loader, batches } = record();
    expect(await Promise.all([loader.load(1), loader.loadMany([2, 1])])).toEqual([
      '<1>',
      ['<2>', '<1>'],
    ]);
    expect(await loader.loadAll([1, 3])).toEqual(['<1>', '<3>']);
    expect(await loader.loadMany([])).toEqual([]);
    expect(batches).toEqual([[1, 2], [3]]);
  });

  test.each([
    [{ maxBatchSize: 2 }, [[1, 2], [3]]],
    [{ batch: false }, [[1], [2], [3]]],
  ])('splits its batches under %j', async (options, expected) => {
    const { loader, batches } = record(options);
    await loader.loadAll([1, 2, 3]);
    expect(batches).toEqual(expected);
  });

  test('asks anew without a cache, and for each key once with dedupe', async () => {
    const plain = record({ cache: false });
    const deduped = record({ cache: false, dedupe: true });
    for (const { loader } of [plain, deduped]) {
      expect(await loader.loadAll([1, 2, 1])).toEqual(['<1>', '<2>', '<1>']);
      await loader.load(1);
    }
    expect(plain.batches).toEqual([hasDistinctKeys ? [1, 2] : [1, 2, 1], [1]]);
    expect(deduped.batches).toEqual([[1, 2], [1]]);
  });

  test('matches keys through cacheKeyFn, and keeps them in the cacheMap', async () => {
    const cacheMap = new Map();
    const { loader, batches } = record({ cacheKeyFn: ({ id }) => id, cacheMap }, (keys) =>
      keys.map(({ id }) => id * 10),
    );
    expect(await loader.loadAll([{ id: 1 }, { id: 2 }, { id: 1 }])).toEqual([10, 20, 10]);
    expect(batches).toEqual([[{ id: 1 }, { id: 2 }]]);
    expect([...cacheMap.keys()]).toEqual([1, 2]);
    expect(loader.getCacheMap()).toBe(cacheMap);
    expect(loader.getCacheKey({ id: 7 })).toBe(7);
  });

  test('fails one key alone, in each way to load', async () => {
    const { loader, batches } = record({}, failOdd);
    expect(await loader.loadMany([1, 2])).toEqual([new Error('no 1'), '<2>']);
    await expect(loader.loadAll([1, 2])).rejects.toThrow('no 1');
    expect(await loader.tryLoad(1)).toEqual(Try.failed(new Error('no 1')));
    expect((await loader.tryLoadMany([1, 2])).map((each) => each.orElse('-'))).toEqual([
      '-',
      '<2>',
    ]);
    expect(batches).toEqual([[1, 2]]);
  });

  test('forgets an error when cacheErrors is false', async () => {
    const { loader, batches } = record({ cacheErrors: false }, failOdd);
    await loader.loadMany([1, 2]);
    await loader.loadMany([1, 2]);
    expect(batches).toEqual([[1, 2], [1]]);
  });

  test('fails and evicts all keys of a failed batch', async () => {
    const { loader, batches } = record({}, (keys) =>
      batches.length === 1 ? Promise.reject(new Error('down')) : wrapKeys(keys),
    );
    expect(await loader.loadMany([1, 2])).toEqual([new Error('down'), new Error('down')]);
    expect(await loader.loadMany([1, 2])).toEqual(['<1>', '<2>']);
  });

  test('unwraps a Try, whatever it holds', async () => {
    const error = new Error('a value');
    const tries = [Try.succeeded(null), Try.succeeded(error), Try.failed('a text')];
    const { loader } = record({}, () => tries);
    expect(await loader.tryLoadMany([1, 2, 3])).toEqual(tries);
  });

  test('is primed without overwriting, and cleared', async () => {
    const { loader, batches } = record();
    loader.prime(1, 'first').prime(1, 'second').prime(2, new Error('primed'));
    loader.prime(3, Promise.resolve('promised')).prime(4, Try.succeeded('tried'));
    expect(await loader.loadMany([1, 2, 3, 4])).toEqual([
      'first',
      new Error('primed'),
      'promised',
      'tried',
    ]);
    expect(await loader.clear(1).loadAll([1, 3])).toEqual(['<1>', 'promised']);
    await loader.clearAll().loadAll([1, 3]);
    expect(batches).toEqual([[1], [1, 3]]);
  });

  test('shows what it has without loading', async () => {
    const { loader, batches } = record();
    expect(loader.getIfPresent(1)).toBeUndefined();
    const load = loader.load(1);
    expect(loader.getIfPresent(1)).toBe(load);
    expect(loader.getIfCompleted(1)).toBeUndefined();
    await load;
    expect(loader.getIfCompleted(1)).toBe(load);
    expect(batches).toEqual([[1]]);
  });

  test('hands on the contexts, also after a hit in the value cache', async () => {
    const valueCache = new MemoryValueCache();
    await valueCache.set(1, 'cached');
    const { loader } = record({ context: () => 'shop', valueCache }, (keys, env) =>
      keys.map((key, at) => [env.context, env.keyContexts.get(key), env.keyContextsList[at]]),
    );
    expect(await loader.loadAll([1, 2, 3, 4], ['a', 'b', undefined, 'd'])).toEqual([
      'cached',
      ['shop', 'b', 'b'],
      ['shop', undefined, undefined],
      ['shop', 'd', 'd'],
    ]);
  });

  test('waits for dispatch in manual mode, except for a cached key', async () => {
    const { loader } = record({ dispatch: 'manual' }, failOdd);
    const loads = loader.loadMany([1, 2, 2]);
    expect(await hasSettled(loads)).toBe(false);
    expect(loader.dispatchDepth()).toBe(2);

    const { keysCount, results } = loader.dispatchWithCounts();
    expect([keysCount, await results]).toEqual([2, [new Error('no 1'), '<2>']]);
    expect(await loader.load(2)).toBe('<2>');
    expect(await loader.dispatch()).toEqual([]);
  });

  test('follows chained loads with dispatchAndJoin', async () => {
    const { loader } = record({ dispatch: 'manual' });
    const chain = loader.load(1).then((value) => loader.load(value));
    expect(await loader.dispatchAndJoin()).toEqual(['<1>', '<<1>>']);
    expect(await chain).toBe('<<1>>');
  });

  test('fetches the union of the fields, and again only for more', async () => {
    const { loader, batches } = record({ selectFields: true }, (keys, { fields }) =>
      keys.map(() => (fields ? [...fields].sort().join() : 'all')),
    );
    const first = [loader.load(1, ['a']), loader.load(1, ['b']), loader.load(2, new Set(['c']))];
    expect(await Promise.all(first)).toEqual(['a,b,c', 'a,b,c', 'a,b,c']);
    expect(await loader.loadAll([1, 2], ['c'])).toEqual(['a,b,c', 'a,b,c']);
    expect(await loader.load(1, ['d'])).toBe('a,b,c,d');
    expect(await loader.load(1)).toBe('all');
    expect(await loader.load(1, ['e'])).toBe('all');
    expect(batches).toEqual([[1, 2], [1], [1]]);
  });

  test('makes no more calls at once than maxConcurrency', async () => {
    const gate = createGate();
    const { loader, batches } = record({ batch: false, maxConcurrency: 2 }, async (keys) => {
      await gate.opened;
      return keys;
    });
    const loads = loader.loadAll([1, 2, 3, 4, 5]);
    await idle();
    expect(batches).toHaveLength(2);
    gate.open();
    expect(await loads).toEqual([1, 2, 3, 4, 5]);
  });

  test.each([
    ['a timeout', ({ time }) => time.advance(50), TimeoutError],
    ['an abort', ({ controller }) => controller.abort(new RangeError('left')), RangeError],
    ['close', ({ loader }) => loader[Symbol.dispose](), 'closed'],
  ])('fails its loads on %s, and tells the batch function', async (_name, end, expected) => {
    const time = new ManualTime();
    const controller = new AbortController();
    let signal;
    const { loader } = record(
      { timeoutMs: 50, timers: time, signal: controller.signal },
      (_, env) => never((signal = env.signal)),
    );
    const load = loader.loadAll([1]);
    expect(await hasSettled(load)).toBe(false);
    await end({ time, controller, loader });

    await expect(load).rejects.toThrow(expected);
    expect(signal.aborted).toBe(true);
    expect(loader.getIfPresent(1)).toBeUndefined();
    expect(time.timerCount).toBe(0);
  });

  test('counts what it does', async () => {
    const { loader } = record({ statisticsCollector: new SimpleStatisticsCollector() }, (keys) =>
      keys.includes(0) ? Promise.reject(new Error('down')) : failOdd(keys),
    );
    await loader.loadMany([1, 2, 2]);
    await loader.loadMany([0]);
    expect(loader.getStatistics()).toMatchObject({
      loadCount: 4,
      loadErrorCount: 1,
      batchInvokeCount: 2,
      batchLoadCount: 3,
      batchLoadExceptionCount: 1,
      cacheHitCount: 1,
      cacheMissCount: 3,
      cacheHitRatio: 0.25,
      batchLoadRatio: 0.75,
    });
  });

  test('runs a batch that waited for its turn in its own asynchronous context', async () => {
    const request = new AsyncLocalStorage();
    const { loader } = record({ batch: false, maxConcurrency: 1 }, () => [request.getStore()]);
    const loads = ['a', 'b', 'c'].map((name) => request.run(name, () => loader.load(name)));
    expect(await Promise.all(loads)).toEqual(['a', 'b', 'c']);
  });

  test.each([
    ['a Proxy', (loader) => new Proxy(loader, {})],
    ["Vue's reactive", reactive],
  ])('works behind %s', async (_name, wrap) => {
    const loader = wrap(record({ valueCache: new MemoryValueCache() }).loader);
    expect(await loader.prime(1, 'one').clear(2).loadMany([1, 2])).toEqual(['one', '<2>']);
    expect(await loader.getIfCompleted(2)).toBe('<2>');
    expect(await loader.invalidateAll()).toBe(true);
    loader.close();
    await expect(loader.load(1)).rejects.toThrow('closed');
  });

  test('needs no fake timer to be advanced', async () => {
    const clock = install({ toFake: ['nextTick', 'setImmediate', 'setTimeout'] });
    onTestFinished(() => clock.uninstall());
    expect(await record().loader.loadAll([1, 2])).toEqual(['<1>', '<2>']);
  });

  test('sends each load at once in manual mode without batching', async () => {
    const { loader, batches } = record({ dispatch: 'manual', batch: false });
    expect(await loader.loadAll([1, 2, 1])).toEqual(['<1>', '<2>', '<1>']);
    expect(batches).toEqual([[1], [2]]);
  });

  test('makes a cache key from a key and its context', async () => {
    const { loader, batches } = record(
      { cacheKeyFn: (key, { locale }) => `${key} in ${locale}` },
      (keys, env) => keys.map((key, at) => `${key}:${env.keyContextsList[at].locale}`),
    );
    const [en, fr] = [{ locale: 'en' }, { locale: 'fr' }];
    expect(await loader.loadAll([1, 1, 2, 1], [en, fr, fr, en])).toEqual([
      '1:en',
      '1:fr',
      '2:fr',
      '1:en',
    ]);
    expect(batches.flat().sort()).toEqual([1, 1, 2]);

    loader.clear(1, fr).prime(1, 'primed', fr);
    expect(await loader.loadAll([1, 1], [en, fr])).toEqual(['1:en', 'primed']);
  });

  test('loads a Map of keys to contexts', async () => {
    const { loader } = record({}, (keys, { keyContexts }) =>
      keys.map((key) => keyContexts.get(key) ?? new Error('none')),
    );
    const keys = new Map([
      [2, 'b'],
      [1, undefined],
    ]);
    expect([...(await loader.loadMany(keys))]).toEqual([
      [2, 'b'],
      [1, new Error('none')],
    ]);
    expect((await loader.tryLoadMany(keys)).get(2)).toEqual(Try.succeeded('b'));
    await expect(loader.loadAll(keys)).rejects.toThrow('none');
  });

  test('retries only the keys that failed, together', async () => {
    const { loader, batches } = record({ retry: { attempts: 3 } }, (keys) => {
      if (batches.length === 2) throw new Error('down');
      return keys.map((key) =>
        key === 3 || (key === 1 && batches.length === 1) ? new Error(`no ${key}`) : key,
      );
    });
    expect(await loader.loadMany([1, 2, 3])).toEqual([1, 2, new Error('no 3')]);
    expect(batches).toEqual([
      [1, 2, 3],
      [1, 3],
      [1, 3],
    ]);
  });

  test('transform makes a new loader with changed options', async () => {
    const { loader, batches } = record({ name: 'letters' });
    await loader.loadAll([1, 2]);
    const changed = loader.transform({ dispatch: 'manual' });
    const load = changed.load(1);
    expect(await hasSettled(load)).toBe(false);
    await changed.dispatch();
    expect([changed.name, batches]).toEqual(['letters', [[1, 2], [1]]]);
  });
});
