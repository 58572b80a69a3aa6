import { expect, test } from 'vitest';
import { Try } from '../index.js';
import { recordingLoader } from '../testing/recording-loader.js';
import { createGate, hasSettled, idle, ManualTime } from '../testing/time.js';

test('a window gathers the loads that come after an await', async () => {
  const timers = new ManualTime();
  const { loader, batches } = recordingLoader({ dispatch: { windowMs: 10 }, timers });
  for (const key of [1, 2, 3, 4]) {
    void loader.load(key);
    await timers.advance(4);
  }
  await timers.advance(10);
  expect(batches).toEqual([[1, 2, 3], [4]]);
});

test('a full batch leaves before its window ends', async () => {
  const timers = new ManualTime();
  const { loader } = recordingLoader({ dispatch: { windowMs: 10 }, maxBatchSize: 2, timers });
  expect(await loader.loadAll([1, 2])).toEqual(['<1>', '<2>']);
  expect(timers.timerCount).toBe(0);
});

test('it tells the time of its last dispatch by the given clock', async () => {
  const time = new ManualTime();
  const { loader } = recordingLoader({ clock: time.clock });
  await time.advance(30);
  expect(loader.getTimeSinceDispatch()).toBe(30);
  await loader.load(1);
  await time.advance(5);
  expect([loader.getLastDispatchTime(), loader.getTimeSinceDispatch()]).toEqual([30, 5]);
});

test('a scheduler delays the call, and hears of its end', async () => {
  const gate = createGate();
  const seen = [];
  const { loader } = recordingLoader({
    async scheduler(call, keys) {
      await gate.opened;
      await call();
      seen.push(keys);
    },
  });
  const loads = loader.loadAll([1, 2]);
  expect(await hasSettled(loads)).toBe(false);

  gate.open();
  expect(await loads).toEqual(['<1>', '<2>']);
  await idle();
  expect(seen).toEqual([[1, 2]]);
});

test('a scheduler that rejects fails the batch', async () => {
  const { loader, batches } = recordingLoader({
    scheduler: () => Promise.reject(new Error('queue is full')),
  });
  await expect(loader.load(1)).rejects.toThrow('queue is full');
  expect(batches).toEqual([]);
});

test('a signal that has aborted refuses loads', async () => {
  const { loader, batches } = recordingLoader({ signal: AbortSignal.abort(new Error('left')) });
  await expect(loader.load(1)).rejects.toThrow('left');
  expect(batches).toEqual([]);
});

test("a scheduler sees the batch's outcome", async () => {
  const seen = [];
  const { loader } = recordingLoader(
    { scheduler: async (call) => seen.push(await call()) },
    ([key]) => (key === 1 ? ['one'] : Promise.reject(new Error('down'))),
  );
  await loader.tryLoad(1);
  await loader.tryLoad(2);
  expect(seen).toEqual([Try.succeeded(['one']), Try.failed(new Error('down'))]);
});
