import { expect, test } from 'vitest';
import { DataLoader, TimeoutError } from '../index.js';
import { recordingLoader } from '../testing/recording-loader.js';
import { ManualTime } from '../testing/time.js';

const failAll = (keys) => keys.map((key) => new Error(`no ${key}`));

test('it waits between attempts, and ends with the last error', async () => {
  const timers = new ManualTime();
  const { loader, batches } = recordingLoader({ retry: { attempts: 2, delayMs: 10 }, timers }, () =>
    Promise.reject(new Error(`down ${batches.length}`)),
  );
  const load = loader.tryLoad(1);
  await timers.advance(9);
  expect(batches).toHaveLength(1);
  await timers.advance(100);
  expect(String((await load).error)).toBe('Error: down 2');
  expect(loader.getIfPresent(1)).toBeUndefined();
});

test('`when` chooses by the error and the key', async () => {
  const when = (error, key) => error.message === 'no 1' || key === 3;
  const { loader, batches } = recordingLoader({ retry: { attempts: 2, when } }, failAll);
  await loader.loadMany([1, 2, 3]);
  expect(batches).toEqual([
    [1, 2, 3],
    [1, 3],
  ]);
});

test('a key whose promise rejects is retried too', async () => {
  const { loader, batches } = recordingLoader({ retry: {} }, (keys) =>
    keys.map(async (key) => (key === 2 && keys.length > 1 ? JSON.parse('{') : key)),
  );
  expect(await loader.loadAll([1, 2])).toEqual([1, 2]);
  expect(batches).toEqual([[1, 2], [2]]);
});

test('a stream that breaks is asked for the rest', async () => {
  const loader = DataLoader.streaming(
    async function* ([key]) {
      yield key;
      throw new Error('cut');
    },
    { retry: { attempts: 2 } },
  );
  expect(await loader.loadMany([1, 2, 3])).toEqual([1, 2, new Error('cut')]);
});

test('each attempt has its own timeout', async () => {
  const timers = new ManualTime();
  const options = { retry: {}, timeoutMs: 10, timers };
  const { loader, batches } = recordingLoader(options, () => new Promise(() => {}));
  const load = loader.tryLoad(1);
  await timers.advance(30);
  expect((await load).error).toBeInstanceOf(TimeoutError);
  expect(batches).toHaveLength(3);
});

test('closing the loader ends the wait, and the attempts', async () => {
  const timers = new ManualTime();
  const { loader, batches } = recordingLoader({ retry: { delayMs: 10 }, timers }, failAll);
  const load = loader.load(1);
  await timers.advance(5);
  loader.close();
  await expect(load).rejects.toThrow('closed');
  expect([timers.timerCount, batches]).toEqual([0, [[1]]]);
});

test('endless attempts leave the event loop room for an abort', async () => {
  const options = { retry: { attempts: Infinity }, signal: AbortSignal.timeout(1) };
  await expect(recordingLoader(options, failAll).loader.load(1)).rejects.toThrow('aborted');
});
