import { expect, test } from 'vitest';
import {
  combineStatistics,
  DelegatingStatisticsCollector,
  NoOpStatisticsCollector,
  SimpleStatisticsCollector,
} from '../index.js';
import { AsyncLocalStatisticsCollector } from '../node.js';
import { recordingLoader } from '../testing/recording-loader.js';

test.each([undefined, new NoOpStatisticsCollector()])(
  'nothing is counted by default, and no ratio is NaN',
  async (statisticsCollector) => {
    const { loader } = recordingLoader({ statisticsCollector });
    await loader.load(1);
    expect(new Set(Object.values(loader.getStatistics()))).toEqual(new Set([0]));
  },
);

test('a delegating collector counts for itself and for the whole', async () => {
  const whole = new SimpleStatisticsCollector();
  const parts = [];
  for (const keys of [[1], [1, 1, 1]]) {
    const statisticsCollector = new DelegatingStatisticsCollector(whole);
    await recordingLoader({ statisticsCollector }).loader.loadAll(keys);
    parts.push(statisticsCollector.getStatistics());
  }

  expect(parts.map(({ loadCount }) => loadCount)).toEqual([1, 3]);
  expect(whole.getStatistics()).toMatchObject({ loadCount: 4, cacheHitRatio: 0.5 });
  expect(combineStatistics(...parts)).toEqual(whole.getStatistics());
});

test('an async-local collector counts each run apart', async () => {
  const statisticsCollector = new AsyncLocalStatisticsCollector();
  const { loader } = recordingLoader({ statisticsCollector });
  const countLoads = (keys) =>
    statisticsCollector.run(async () => {
      for (const key of keys) await loader.load(key);
      return loader.getStatistics().loadCount;
    });

  expect(await Promise.all([countLoads([1, 2]), countLoads([3, 4, 5])])).toEqual([2, 3]);
  expect(statisticsCollector.getOverallStatistics().loadCount).toBe(5);
});

test('a collector hears which keys and contexts it counts', async () => {
  const heard = {};
  const delegate = {
    count: (counter, _amount, subject) => (heard[counter] = subject),
    getStatistics() {},
  };
  const statisticsCollector = new DelegatingStatisticsCollector(delegate);
  const { loader } = recordingLoader({ statisticsCollector }, () => [new Error('no'), 2]);
  await loader.loadMany([1, 2, 1], ['a', 'b', 'c']);

  expect(heard).toMatchObject({
    loadCount: { key: 1, keyContext: 'c' },
    cacheHitCount: { key: 1, keyContext: 'c' },
    loadErrorCount: { key: 1, keyContext: 'a' },
    batchLoadCount: { keys: [1, 2], keyContexts: ['a', 'b'] },
  });
});
