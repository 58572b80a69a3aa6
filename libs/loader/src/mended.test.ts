import NpmDataLoader from 'dataloader';
import { expect, test } from 'vitest';
import { DataLoader } from './index.js';
import { createGate, hasSettled, idle } from './testing/time.js';

const echo = async (keys) => keys;

/** The test runner's own listeners would fail the run. */
async function unhandledRejectionsOf(work) {
  const listeners = process.listeners('unhandledRejection');
  const reasons = [];
  process.removeAllListeners('unhandledRejection').on('unhandledRejection', (reason) => {
    reasons.push(reason);
  });
  work();
  await idle();
  process.removeAllListeners('unhandledRejection');
  for (const listener of listeners) process.on('unhandledRejection', listener);
  return reasons;
}

test('priming with a rejected promise raises no unhandled rejection', async () => {
  const error = new Error('gone');
  const prime = (loader) => () => loader.prime(1, Promise.reject(error));
  const loader = new DataLoader(echo);

  expect(await unhandledRejectionsOf(prime(new NpmDataLoader(echo)))).toEqual([error]);
  expect(await unhandledRejectionsOf(prime(loader))).toEqual([]);
  expect(await unhandledRejectionsOf(prime(loader))).toEqual([]);
  await expect(loader.load(1)).rejects.toBe(error);
});

test('an old batch that fails leaves a value that was primed since', async () => {
  async function loadAfterFailure(Loader) {
    const gate = createGate();
    const replies = [gate.opened.then(() => Promise.reject(new Error('down')))];
    const loader = new Loader(() => replies.shift() ?? Promise.resolve(['fetched']));
    const old = loader.load(1);
    await idle();
    loader.clear(1).prime(1, 'primed');
    gate.open();
    await expect(old).rejects.toThrow('down');
    return loader.load(1);
  }

  expect(await loadAfterFailure(NpmDataLoader)).toBe('fetched');
  expect(await loadAfterFailure(DataLoader)).toBe('primed');
});

test("sorting the keys in place gives no caller another's value", async () => {
  const sorting = async (keys) => keys.sort();
  const mapped = DataLoader.mapped(async (keys) => new Map(keys.sort().map((key) => [key, key])));
  const streaming = DataLoader.streaming(async function* (keys) {
    yield* keys.sort();
  });

  expect(await new NpmDataLoader(sorting).loadMany([2, 1])).toEqual([1, 2]);
  await expect(new DataLoader(sorting).loadAll([2, 1])).rejects.toThrow('reordered');
  await expect(streaming.loadAll([2, 1])).rejects.toThrow('reordered');
  expect(await mapped.loadAll([2, 1])).toEqual([2, 1]);
});

test('a batchScheduleFn may call back at once', async () => {
  const options = { batchScheduleFn: (callback) => callback() };
  const loader = new DataLoader(echo, options);

  expect(await hasSettled(new NpmDataLoader(echo, options).load(1))).toBe(false);
  expect(await loader.loadAll([1, 2, 1])).toEqual([1, 2, 1]);
});

test('what the batch function throws at once is kept as the cause', async () => {
  const cause = new RangeError('bad key');
  const throwing = () => {
    throw cause;
  };

  expect((await new NpmDataLoader(throwing).loadMany([1]))[0].cause).toBeUndefined();
  expect((await new DataLoader(throwing).loadMany([1]))[0].cause).toBe(cause);
});

test('a promise for a key that comes after the timeout raises no unhandled rejection', async () => {
  const gate = createGate();
  const loader = new DataLoader(() => gate.opened, { timeoutMs: 1 });
  await loader.tryLoad(1);
  expect(await unhandledRejectionsOf(() => gate.open([Promise.reject(new Error('late'))]))).toEqual(
    [],
  );
});
