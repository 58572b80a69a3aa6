import NpmDataLoader from 'dataloader';
import { describe, expect, test } from 'vitest';
import DefaultExport, { DataLoader } from './index.js';
import { idle } from './testing/time.js';

test('it is the default export, and an instance of the class that it replaces', () => {
  expect(DefaultExport).toBe(DataLoader);
  expect(new DataLoader(async (keys) => keys, { name: 'users' })).toBeInstanceOf(NpmDataLoader);
});

test('the batch function has the loader as `this`', async () => {
  const loader = new DataLoader(async function (keys) {
    return keys.map(() => this);
  });
  expect(await loader.load(1)).toBe(loader);
});

describe('a wrong use gets the same error', () => {
  const echo = async (keys) => keys;
  const errorOf = async (use, Loader) => {
    const [{ reason }] = await Promise.allSettled([(async () => use(Loader))()]);
    return reason;
  };

  test.each([
    ['no function', (Loader) => new Loader()],
    ['a null key', (Loader) => new Loader(echo).load(null)],
    ['no key', (Loader) => new Loader(echo).load()],
    ['no list of keys', (Loader) => new Loader(echo).loadMany(1)],
    ['maxBatchSize', (Loader) => new Loader(echo, { maxBatchSize: 0 })],
    ['batchScheduleFn', (Loader) => new Loader(echo, { batchScheduleFn: null })],
    ['cacheKeyFn', (Loader) => new Loader(echo, { cacheKeyFn: 1 })],
    ['cacheMap', (Loader) => new Loader(echo, { cacheMap: { get() {} } })],
    ['no promise', (Loader) => new Loader((keys) => keys).load(1)],
  ])('%s', async (_name, use) => {
    const expected = await errorOf(use, NpmDataLoader);
    expect(expected).toBeInstanceOf(TypeError);
    expect(String(await errorOf(use, DataLoader))).toBe(String(expected));
  });
});

test('loadMany gives the same for promises, thenables and errors among the values', async () => {
  const values = [1, Promise.resolve(2), { then: (resolve) => resolve(3) }, new Error('4'), null];
  const loadAround = (Loader, keys) => {
    const loader = new Loader(async (asked) => asked.map((each) => values[each]));
    return Promise.all([loader.load(0), loader.loadMany(keys), loader.load(4)]);
  };
  for (const keys of [[1], [2], [3], [4], [4, 0], [1, 2, 3]]) {
    expect(await loadAround(DataLoader, keys)).toEqual(await loadAround(NpmDataLoader, keys));
  }
});

describe.each([
  ['npm dataloader', NpmDataLoader],
  ['this one', DataLoader],
])('a batch that fails in %s', (_name, Loader) => {
  const failingOnce = () => {
    const replies = [() => Promise.reject(new Error('down'))];
    return async (keys) => replies.shift()?.() ?? keys;
  };

  test('is evicted from a cacheMap whose `get` gives a new promise', async () => {
    const cacheMap = new Map();
    cacheMap.get = (key) => Map.prototype.get.call(cacheMap, key)?.then((value) => value);
    const loader = new Loader(failingOnce(), { cacheMap });
    await expect(loader.load(1)).rejects.toThrow('down');
    expect(await loader.load(1)).toBe(1);
  });

  test('is evicted under a cacheKeyFn that uses `this`', async () => {
    function cacheKeyFn(key) {
      return `${this.name}:${key}`;
    }
    const cacheMap = new Map();
    const loader = new Loader(failingOnce(), { name: 'users', cacheKeyFn, cacheMap });
    await expect(loader.load(1)).rejects.toThrow('down');
    expect(await loader.load(1)).toBe(1);
    expect([...cacheMap.keys()]).toEqual(['users:1']);
  });

  test.each([true, false])("calls a subclass's clear, with cache: %s", async (cache) => {
    const cleared = [];
    class Watching extends Loader {
      clear(...given) {
        cleared.push(given);
        return super.clear(...given);
      }
    }
    await new Watching(failingOnce(), { cache }).loadMany([1, 2]);
    await idle();
    expect(cleared).toEqual([[1], [2]]);
  });
});

test('`_cacheMap`, which programs look into, is the cache', async () => {
  const loader = new DataLoader(async (keys) => keys);
  await loader.loadMany([1, 2]);
  loader._cacheMap.delete(1);
  expect([loader.getIfPresent(1), [...loader._cacheMap.keys()]]).toEqual([undefined, [2]]);
});

test('the options may be an instance of a class', async () => {
  class Options {
    cacheKeyFn(key) {
      return key.id;
    }
  }
  const loader = new DataLoader(async (keys) => keys.map(() => keys.length), new Options());
  expect(await loader.loadMany([{ id: 1 }, { id: 1 }])).toEqual([1, 1]);
});
