import { describe, expect, test } from 'vitest';
import { recordingLoader } from '../testing/recording-loader.js';
import { createGate, idle } from '../testing/time.js';

test.each(['given', 'taken from the first'])(
  'getIfCompleted knows the loads of another loader, whose cacheMap is %s',
  async (how) => {
    const gate = createGate();
    const options = how === 'given' ? { cacheMap: new Map() } : {};
    const first = recordingLoader(options, () => gate.opened).loader;
    const load = first.load(1);
    first.prime(2, gate.opened).prime(3, 'three');
    const second = recordingLoader({ cacheMap: options.cacheMap ?? first.getCacheMap() }).loader;
    const completed = () => [1, 2, 3].filter((key) => second.getIfCompleted(key));

    expect(completed()).toEqual([3]);
    gate.open(['one']);
    await load;
    expect(completed()).toEqual([1, 2, 3]);
  },
);

test('a load whose value is a promise is complete when that is', async () => {
  const gate = createGate();
  const { loader } = recordingLoader({}, () => [gate.opened]);
  const load = loader.load(1);
  await idle();
  expect(loader.getIfCompleted(1)).toBeUndefined();
  gate.open('value');
  await load;
  expect(loader.getIfCompleted(1)).toBe(load);
});

test('a cacheMap whose `get` throws has no hit', async () => {
  const cacheMap = Object.assign(new Map(), { get: () => JSON.parse('{') });
  const { loader, batches } = recordingLoader({ cacheMap });
  expect(await loader.prime(1, 'primed').loadAll([1, 1])).toEqual(['<1>', '<1>']);
  expect([loader.getIfPresent(1), batches]).toEqual([undefined, [[1, 1]]]);
});

describe('with a cacheMap whose `get` gives a new promise', () => {
  class Wrapping extends Map {
    get(key) {
      return super.get(key)?.then((value) => value);
    }
  }

  test('an old batch that fails leaves a value that was primed since', async () => {
    const gate = createGate();
    const { loader } = recordingLoader({ cacheMap: new Wrapping() }, () => gate.opened);
    const old = loader.tryLoad(1);
    await idle();
    expect(loader.getIfCompleted(1)).toBeUndefined();
    loader.clear(1).prime(1, 'primed');
    gate.open(Promise.reject(new Error('down')));
    await old;
    expect(await loader.load(1)).toBe('primed');
  });

  test('an error is forgotten when cacheErrors is false', async () => {
    const options = { cacheMap: new Wrapping(), cacheErrors: false };
    const { loader, batches } = recordingLoader(options, () => [new Error('no')]);
    await loader.tryLoad(1);
    await loader.tryLoad(1);
    expect(batches).toEqual([[1], [1]]);
  });

  test('no load gets fewer fields than it names', async () => {
    const options = { cacheMap: new Wrapping(), selectFields: true };
    const { loader } = recordingLoader(options, (_keys, { fields }) => [[...fields]]);
    expect(await loader.load(1, ['a'])).toContain('a');
    expect(await loader.load(1, ['b'])).toContain('b');
  });
});

test('a failed load is evicted though its context has changed since', async () => {
  const options = { cacheKeyFn: (key, { locale }) => `${key} ${locale}` };
  const { loader } = recordingLoader(options, () => Promise.reject(new Error('down')));
  const context = { locale: 'en' };
  const load = loader.tryLoad(1, context);
  context.locale = 'de';
  await load;
  expect(loader.getCacheMap().size).toBe(0);
});
