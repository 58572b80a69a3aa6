import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MemoryValueCache } from './index.js';
import { kinds } from './testing/kinds.js';
import { idle, ManualTime } from './testing/time.js';

const key = fc.nat(9);
const anyOptions = fc.record(
  {
    dispatch: fc.constantFrom('auto', 'manual', { windowMs: 3 }),
    maxBatchSize: fc.integer({ min: 1, max: 4 }),
    maxConcurrency: fc.integer({ min: 1, max: 2 }),
    cache: fc.boolean(),
    cacheErrors: fc.boolean(),
    dedupe: fc.boolean(),
    timeoutMs: fc.constant(4),
    valueCache: fc.record({ coalesce: fc.boolean() }),
    retry: fc.record({ attempts: fc.constant(2), delayMs: fc.nat(2) }),
    completeValueAfterCacheSet: fc.boolean(),
  },
  { requiredKeys: [] },
);
const anySteps = fc.array(
  fc.tuple(fc.constantFrom('load', 'load', 'load', 'clear', 'prime', 'dispatch', 'wait'), key),
  { maxLength: 30, size: 'max' },
);
const anyReplies = fc.array(fc.record({ delay: fc.nat(6), fails: fc.boolean() }), {
  minLength: 1,
});

async function play(create, options, steps, replies) {
  const time = new ManualTime();
  const backendTime = new ManualTime();
  const valueCache = options.valueCache && new MemoryValueCache(options.valueCache);
  const run = { time, calls: 0, loads: [], endings: 0 };
  const countEnding = { beginLoad: () => ({ onCompleted: () => (run.endings += 1) }) };

  run.advance = (milliseconds) =>
    Promise.all([time.advance(milliseconds), backendTime.advance(milliseconds)]);
  run.loader = create(
    async (keys) => {
      const { delay, fails } = replies[run.calls++ % replies.length];
      await new Promise((resolve) => backendTime.setTimeout(resolve, delay));
      if (fails) throw new Error('down');
      return keys.map((each) => (each === 9 ? new Error('no 9') : { key: each }));
    },
    { ...options, valueCache, timers: time, clock: time.clock, instrumentation: countEnding },
  );

  for (const [action, each] of steps) {
    if (action === 'wait') await run.advance(each);
    else if (action !== 'load') run.loader[action](each, { key: each });
    else {
      const load = { key: each };
      run.loader.tryLoad(each).then((result) => (load.result = result));
      run.loads.push(load);
    }
  }
  return run;
}

function expectEachSettledOnceWithItsOwnValue({ loads, endings }) {
  for (const { key, result } of loads) {
    expect(result).toBeDefined();
    if (result.isSuccess()) expect(result.value).toEqual({ key });
    else if (result.error.message === 'no 9') expect(key).toBe(9);
  }
  expect(endings).toBe(loads.length);
}

describe.each(kinds)('under random options and steps, a $name loader', ({ create }) => {
  const check = (inspect) =>
    fc.assert(
      fc.asyncProperty(anyOptions, anySteps, anyReplies, async (...scenario) =>
        inspect(await play(create, ...scenario)),
      ),
      { seed: 3, numRuns: 100 },
    );

  test("settles every load once, and never with another key's value", () =>
    check(async (run) => {
      void run.loader.dispatch();
      for (let round = 0; round < 80 && run.endings < run.loads.length; round++) {
        await run.advance(7);
      }
      await idle();
      expectEachSettledOnceWithItsOwnValue(run);
    }));

  test('leaves nothing scheduled after close', () =>
    check(async (run) => {
      run.loader.close();
      const { calls } = run;
      await idle();
      expect(run.time.timerCount).toBe(0);
      expectEachSettledOnceWithItsOwnValue(run);

      await run.advance(100);
      expect(run.calls).toBe(calls);
      await expect(run.loader.load(1)).rejects.toThrow('closed');
    }));
});
