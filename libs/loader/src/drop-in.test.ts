import NpmDataLoader from 'dataloader';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import DefaultExport, { DataLoader } from './index.js';
import { idle } from './testing/time.js';

const key = fc.integer({ min: 0, max: 7 });
const anyOptions = fc.record(
  {
    batch: fc.boolean(),
    maxBatchSize: fc.integer({ min: 1, max: 4 }),
    cache: fc.boolean(),
    cacheKeyFn: fc.constant((each) => each % 5),
    cacheMap: fc.constantFrom('own', null),
    batchScheduleFn: fc.constantFrom(setImmediate, queueMicrotask),
  },
  { requiredKeys: [] },
);
const anyStep = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(fc.constant('load'), key) },
  fc.tuple(fc.constant('loadMany'), fc.array(key, { maxLength: 4 })),
  fc.tuple(fc.constant('loadThenLoad'), key, key),
  fc.tuple(fc.constant('prime'), key, fc.constantFrom('value', 'error', 'promise')),
  fc.tuple(fc.constant('clear'), key),
  fc.tuple(fc.constantFrom('clearAll', 'awaitJob', 'awaitAll')),
);
const anyReply = fc.record({
  kind: fc.constantFrom('values', 'values', 'oddFail', 'reject', 'short', 'noList', 'throw'),
  jobs: fc.nat(3),
});

const FAILS_WHOLE = new Set(['reject', 'short', 'noList', 'throw']);

/** Plays the steps, and tells all that a program could see, in its order. */
async function play(Loader, options, steps, replies) {
  const seen = [];
  let calls = 0;
  const loader = new Loader(
    (keys) => {
      const call = calls++;
      const { kind, jobs } = replies[call % replies.length];
      seen.push(`batch ${keys}`);
      if (kind === 'throw') throw new Error(`thrown by ${call}`);
      return reply(kind, jobs, keys, call);
    },
    { ...options, ...(options.cacheMap === 'own' && { cacheMap: new Map() }) },
  );
  const watch = (label, promise) =>
    promise.then(
      (value) => seen.push(`${label} gave ${value}`),
      (error) => seen.push(`${label} failed with ${error}`),
    );

  // The mended eviction shows when a key is cleared while a batch that will fail is out.
  const mustWaitToClear = replies.some(({ kind }) => FAILS_WHOLE.has(kind));
  for (const [index, [action, first, second]] of steps.entries()) {
    if (action === 'awaitAll' || (mustWaitToClear && action.startsWith('clear'))) await idle();

    if (action === 'awaitJob') await undefined;
    else if (action === 'load' || action === 'loadMany') watch(index, loader[action](first));
    else if (action === 'prime') loader.prime(first, primed(second, index));
    else if (action === 'clear' || action === 'clearAll') loader[action](first);
    else if (action === 'loadThenLoad')
      watch(index, loader.load(first)).then(() => watch(`${index}+`, loader.load(second)));
  }
  await idle();
  return seen;
}

async function reply(kind, jobs, keys, call) {
  for (let job = 0; job < jobs; job++) await undefined;
  if (kind === 'reject') throw new Error(`rejected by ${call}`);
  if (kind === 'noList') return null;
  const values = keys.map((each) =>
    kind === 'oddFail' && each % 2 ? new Error(`no ${each}`) : `${each} from ${call}`,
  );
  return kind === 'short' ? values.slice(1) : values;
}

function primed(kind, index) {
  if (kind === 'error') return new Error(`primed by ${index}`);
  return kind === 'promise' ? Promise.resolve(`promised by ${index}`) : `primed by ${index}`;
}

test('random programs see the same batches, values, errors and order as with npm dataloader', () =>
  fc.assert(
    fc.asyncProperty(
      anyOptions,
      fc.array(anyStep, { maxLength: 25, size: 'max' }),
      fc.array(anyReply, { minLength: 1, maxLength: 3 }),
      async (options, steps, replies) => {
        const expected = await play(NpmDataLoader, options, steps, replies);
        expect(await play(DataLoader, options, steps, replies)).toEqual(expected);
      },
    ),
    { seed: 20_261_221, numRuns: 3000 },
  ));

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
