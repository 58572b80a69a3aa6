import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, test, vi } from 'vitest';
import { SharedBatches } from '../index.js';
import { createGate, idle, ManualTime } from '../testing/time.js';

function share(options, answer = (key) => `<${key}>`) {
  const calls = [];
  const shared = new SharedBatches(async (keys, env) => {
    calls.push({ keys, env });
    return Promise.all(keys.map((key) => answer(key, env)));
  }, options);
  return { shared, calls, batches: () => calls.map(({ keys }) => keys) };
}

test('requests share a call, and keep caches of their own', async () => {
  const { shared, batches } = share();
  const [one, other] = [shared.loader(null), shared.loader(null)];
  expect(await Promise.all([one.loadAll([1, 2]), other.loadAll([2, 3])])).toEqual([
    ['<1>', '<2>'],
    ['<2>', '<3>'],
  ]);
  await Promise.all([one.load(1), other.load(1)]);
  expect(batches()).toEqual([[1, 2, 3], [1]]);
});

test('partitions never mix, and one must be given', async () => {
  const { shared, calls } = share({}, (key, { partition }) => `${key} for ${partition}`);
  const loads = ['guest', 'admin', 'guest'].map((role) => shared.loader(role).load(1));
  expect(await Promise.all(loads)).toEqual(['1 for guest', '1 for admin', '1 for guest']);
  expect(calls).toHaveLength(2);
  expect(() => shared.loader()).toThrow('A partition must be given');
});

test("one caller's abort fails no other, and the last one's stops the call", async () => {
  const gate = createGate();
  const { shared, calls } = share({}, (key) => (key === 1 ? gate.opened : new Promise(() => {})));
  const request = (key) => {
    const controller = new AbortController();
    return { controller, load: shared.loader(key, { signal: controller.signal }).tryLoad(key) };
  };
  const [leaves, stays, first, last] = [1, 1, 2, 2].map(request);
  await idle();
  for (const { controller } of [leaves, first, last]) controller.abort();
  expect(calls.map(({ env }) => env.signal.aborted)).toEqual([false, true]);

  gate.open('value');
  expect((await leaves.load).isFailure()).toBe(true);
  expect((await stays.load).get()).toBe('value');
});

test("one request's bad key fails no other request", async () => {
  const answer = (key) => (key === 'bad' ? Promise.reject(new Error('bad key')) : key);
  const loadBoth = ({ shared }) =>
    Promise.all(['good', 'bad'].map((key) => shared.loader(null).loadMany([key])));
  const error = new Error('bad key');

  expect(await loadBoth(share({}, answer))).toEqual([['good'], [error]]);
  expect(await loadBoth(share({ retryAlone: false }, answer))).toEqual([[error], [error]]);
});

test('a load never joins a call that began before it', async () => {
  const gate = createGate();
  let stored = 'old';
  const { shared } = share({}, async () => {
    const read = stored;
    await gate.opened;
    return read;
  });
  const before = shared.loader(null).load(1);
  await idle();
  stored = 'new';
  const after = shared.loader(null).load(1);
  gate.open();
  expect([await before, await after]).toEqual(['old', 'new']);
});

test('the next batch grows while it waits for its turn', async () => {
  const gate = createGate();
  const { shared, batches } = share({ maxConcurrency: 1 }, () => gate.opened);
  const loads = [];
  for (const key of [1, 2, 3, 4]) {
    loads.push(shared.loader(null).load(key));
    await idle();
  }
  gate.open();
  await Promise.all(loads);
  expect(batches()).toEqual([[1], [2, 3, 4]]);
});

test('a window gathers later requests, up to maxBatchSize', async () => {
  const timers = new ManualTime();
  const { shared, batches } = share({ dispatch: { windowMs: 10 }, maxBatchSize: 3, timers });
  for (const key of [1, 2, 3, 4]) {
    void shared.loader(null).load(key);
    await timers.advance(1);
  }
  expect(batches()).toEqual([[1, 2, 3]]);
  await timers.advance(10);
  expect(batches()).toEqual([[1, 2, 3], [4]]);
});

test('a shared call fetches the fields of all its requests', async () => {
  const { shared } = share({ selectFields: true }, (_key, { fields }) => [...fields].join());
  const loads = ['title', 'price'].map((field) => shared.loader(null).load(1, [field]));
  expect(await Promise.all(loads)).toEqual(['title,price', 'title,price']);
});

test('a shared stream settles each request as its keys arrive', async () => {
  const gate = createGate();
  const shared = SharedBatches.mappedStreaming(async function* () {
    yield [2, 'two'];
    await gate.opened;
  });
  const [first, second] = [1, 2].map((key) => shared.loader(null).load(key));
  expect(await second).toBe('two');
  gate.open();
  expect(await first).toBeNull();
});

test('a call that waited, or is made again for one request, runs in the context of its own', async () => {
  const request = new AsyncLocalStorage();
  const shared = new SharedBatches(
    async (keys) => (keys.length > 1 ? Promise.reject(new Error('bad key')) : [request.getStore()]),
    { maxConcurrency: 1 },
  );
  const loads = ['a', 'b', 'c'].map((name) =>
    request.run(name, () => shared.loader(null).load(name)),
  );
  expect(await Promise.all(loads)).toEqual(['a', 'b', 'c']);
});

test('the failed keys of all requests are retried together', async () => {
  const { shared, batches } = share({ retry: {} }, (key) =>
    key > 1 && batches().length === 1 ? new Error('busy') : key,
  );
  expect(await Promise.all([1, 2, 3].map((key) => shared.loader(null).load(key)))).toEqual([
    1, 2, 3,
  ]);
  expect(batches()).toEqual([
    [1, 2, 3],
    [2, 3],
  ]);
});

test("one key's contexts make no more calls at once than maxConcurrency", async () => {
  const gate = createGate();
  const batchLoad = vi.fn(() => gate.opened);
  const options = { maxConcurrency: 1, cacheKeyFn: (key, locale) => `${key} ${locale}` };
  const shared = SharedBatches.mapped(batchLoad, options);
  const loads = ['en', 'de'].map((locale) => shared.loader(null).load(1, locale));
  await idle();
  expect(batchLoad).toHaveBeenCalledOnce();
  gate.open(new Map([[1, 'one']]));
  expect(await Promise.all(loads)).toEqual(['one', 'one']);
});

test('a stream is stopped when it owes keys only to requests that have left', async () => {
  const gate = createGate();
  let signal;
  const shared = SharedBatches.mappedStreaming(async function* (_keys, env) {
    ({ signal } = env);
    yield [1, await gate.opened];
    await new Promise(() => {});
  });
  const leaving = shared.loader(null);
  const loads = [shared.loader(null).load(1), leaving.tryLoad(2)];
  await idle();
  leaving.close();
  gate.open('one');
  await Promise.all(loads);
  expect(signal.aborted).toBe(true);
});
