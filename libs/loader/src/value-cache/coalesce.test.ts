import { expect, test } from 'vitest';
import { DataLoader, MemoryValueCache, TimeoutError } from '../index.js';
import { createGate, idle, ManualTime } from '../testing/time.js';

/** Loaders on one cache, whose calls stay out until they are told to end. */
function setUp(valueCache = new MemoryValueCache({ coalesce: true })) {
  const calls = [];
  function batchLoad(keys, env) {
    const { opened, open } = createGate();
    calls.push({ keys, env, end: (values = keys.map((key) => `<${key}>`)) => open(values) });
    return opened;
  }
  return {
    valueCache,
    calls,
    batches: () => calls.map(({ keys }) => keys),
    loader: (options) => new DataLoader(batchLoad, { valueCache, ...options }),
  };
}

test.each([
  [true, 1],
  [false, 50],
])('with coalesce: %s, 50 loaders that miss one key make %d calls', async (coalesce, count) => {
  const { loader, calls } = setUp(new MemoryValueCache({ coalesce }));
  const loads = Array.from({ length: 50 }, () => loader().load(1));
  await idle();
  for (const { end } of calls) end();
  expect(new Set(await Promise.all(loads))).toEqual(new Set(['<1>']));
  expect(calls).toHaveLength(count);
});

test("a loader fetches the keys that nobody else is, and another's failure spares them", async () => {
  const { loader, calls, batches } = setUp();
  const second = loader();
  const loads = [loader().loadMany([1, 2]), second.loadMany([2, 3])];
  await idle();
  const error = new Error('down');
  calls[0].end(Promise.reject(error));
  calls[1].end();
  expect(await Promise.all(loads)).toEqual([
    [error, error],
    [error, '<3>'],
  ]);

  void second.load(2);
  await idle();
  expect(batches()).toEqual([[1, 2], [3], [2]]);
});

test.each([
  ['clear', ({ loader }) => loader().clear(1)],
  ['clearAll', ({ loader }) => loader().clearAll()],
  ["the cache's own delete", ({ valueCache }) => valueCache.delete(1)],
])('a load after %s joins no older call', async (_name, clear) => {
  const scene = setUp();
  const before = scene.loader().load(1);
  await idle();
  await clear(scene);
  const after = scene.loader().load(1);
  await idle();
  scene.calls[1].end(['new']);
  scene.calls[0].end(['old']);
  expect([await before, await after]).toEqual(['old', 'new']);
  expect(await scene.valueCache.get(1)).toBe('new');
});

test('when the loader that fetches leaves, one of the others takes over', async () => {
  const { loader, calls } = setUp();
  const leaving = loader();
  const loads = [leaving, loader(), loader()].map((each) => each.tryLoad(1));
  await idle();
  leaving.close();
  await idle();
  calls[1].end();
  expect((await Promise.all(loads)).map((each) => each.orElse('-'))).toEqual(['-', '<1>', '<1>']);
  expect(calls).toHaveLength(2);
});

test('a loader that waits keeps to its own timeout, and fails no other', async () => {
  const timers = new ManualTime();
  const { loader, calls } = setUp();
  const [patient, hasty] = [loader().load(1), loader({ timeoutMs: 5, timers }).tryLoad(1)];
  await timers.advance(5);
  expect((await hasty).error).toBeInstanceOf(TimeoutError);
  calls[0].end();
  expect(await patient).toBe('<1>');
});

test('a load joins only a call that fetches its fields', async () => {
  const { loader, calls } = setUp();
  for (const fields of [['a', 'b'], ['b'], ['c']])
    void loader({ selectFields: true }).load(1, fields);
  await idle();
  expect(calls.map(({ env }) => [...env.fields])).toEqual([['a', 'b'], ['c']]);
});

test('a miss while the value is being stored makes no call', async () => {
  const { loader, calls, valueCache } = setUp();
  valueCache.setValues = () => new Promise(() => {});
  const first = loader({ timers: new ManualTime() }).load(1);
  await idle();
  calls[0].end();
  await first;
  expect(await loader().load(1)).toBe('<1>');
});

test("a loader that waits outlasts its timeout while the other's attempts go on", async () => {
  const timers = new ManualTime();
  const { loader, calls } = setUp();
  const loads = [1, 2].map(() => loader({ timeoutMs: 5, retry: {}, timers }).load(1));
  await timers.advance(7);
  calls[1].end();
  expect(await Promise.all(loads)).toEqual(['<1>', '<1>']);
});

test("a stream's key expires as any other, while the rest are still out", async () => {
  const time = new ManualTime();
  const valueCache = new MemoryValueCache({ coalesce: true, ttlMs: 10, clock: time.clock });
  async function* batchLoad() {
    yield [1, time.clock()];
    await new Promise(() => {});
  }
  const [first, second] = [1, 2].map(() => DataLoader.mappedStreaming(batchLoad, { valueCache }));
  void first.load(2);
  await first.load(1);
  await time.advance(10);
  expect(await second.load(1)).toBe(10);
});
