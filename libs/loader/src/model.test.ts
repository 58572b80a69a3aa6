import NpmDataLoader from 'dataloader';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataLoader, NoOpStatisticsCollector } from './index.js';
import { idle } from './testing/time.js';

const key = fc.integer({ min: 0, max: 7 });
const anyOptions = fc.record(
  {
    batch: fc.boolean(),
    maxBatchSize: fc.integer({ min: 1, max: 4 }),
    cache: fc.boolean(),
    cacheKeyFn: fc.constant((each) => each % 5),
    cacheMap: fc.constantFrom('own', 'wrapping', null),
    batchScheduleFn: fc.constantFrom(setImmediate, queueMicrotask),
    // npm dataloader ignores this. Here it takes each load through the features.
    statisticsCollector: fc.constant(new NoOpStatisticsCollector()),
  },
  { requiredKeys: [] },
);
const anyStep = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant('load'), key) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('loadMany'), fc.array(key, { maxLength: 4 })) },
  fc.tuple(fc.constant('loadThenLoad'), key, key),
  fc.tuple(fc.constant('prime'), key, fc.constantFrom('value', 'error', 'promise')),
  fc.tuple(fc.constant('clear'), key),
  fc.tuple(fc.constantFrom('clearAll', 'awaitJob', 'awaitAll')),
);
const FAILS_WHOLE = ['reject', 'short', 'noList', 'throw'];
const anyReply = fc.record({
  kind: fc.constantFrom('values', 'values', 'oddFail', 'promises', ...FAILS_WHOLE),
  jobs: fc.nat(3),
});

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
    { ...options, cacheMap: options.cacheMap && createCacheMap(options.cacheMap) },
  );
  const watch = (label, promise) =>
    promise.then(
      (value) => seen.push(`${label} gave ${value}`),
      (error) => seen.push(`${label} failed with ${error}`),
    );

  // The mended eviction shows when a key is cleared while a batch that will fail is out.
  const mustWaitToClear = replies.some(({ kind }) => FAILS_WHOLE.includes(kind));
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

function createCacheMap(kind) {
  const map = new Map();
  if (kind === 'wrapping') {
    map.get = (each) => {
      const wrapped = Map.prototype.get.call(map, each)?.then((value) => value);
      wrapped?.catch(() => {});
      return wrapped;
    };
  }
  return map;
}

async function after(jobs, outcome) {
  for (let job = 0; job < jobs; job++) await undefined;
  if (outcome instanceof Error) throw outcome;
  return outcome;
}

function reply(kind, jobs, keys, call) {
  if (kind === 'reject') return after(jobs, new Error(`rejected by ${call}`));
  if (kind === 'noList') return after(jobs, null);
  const values = keys.map((each) => {
    const value = `${each} from ${call}`;
    if (kind === 'promises' && each % 3) return after(each, value);
    return kind !== 'values' && each % 2 ? new Error(`no ${each}`) : value;
  });
  return after(jobs, kind === 'short' ? values.slice(1) : values);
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
    { seed: 20_261_221, numRuns: 5000 },
  ));
