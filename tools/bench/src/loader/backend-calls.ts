import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { DataLoader, MemoryValueCache, SharedBatches } from '@pannier/loader';
import NpmDataLoader from 'dataloader';
import { double, range } from './workloads.js';

type Backend = (keys: readonly number[]) => Promise<number[]>;
type Loader = NpmDataLoader<number, number>;
type Scenario = (backend: Backend) => Promise<unknown>;

const BACKEND_MS = 2;

/** 100 loads, each after its own number of turns of the event loop. */
function staggered(loader: Loader): Promise<unknown> {
  return Promise.all(
    range(100).map(async (key) => {
      for (let turn = 0; turn < key % 20; turn++) await nextTurn();
      return loader.load(key);
    }),
  );
}

/** 50 requests of 10 keys. Each starts in a callback of its own, as those of a server do. */
function concurrentRequests(makeLoader: () => Loader): Promise<unknown> {
  return Promise.all(
    range(50).map(async (request) => {
      await nextTurn();
      return makeLoader().loadMany(range(10).map((line) => request * 10 + line));
    }),
  );
}

export const SCENARIOS: Record<string, { readonly theirs: Scenario; readonly ours: Scenario }> = {
  '100 loads staggered by awaits (windowMs: 5)': {
    theirs: (backend) => staggered(new NpmDataLoader(backend)),
    ours: (backend) => staggered(new DataLoader(backend, { dispatch: { windowMs: 5 } })),
  },
  '50 concurrent requests (SharedBatches)': {
    theirs: (backend) => concurrentRequests(() => new NpmDataLoader(backend)),
    ours: (backend) => {
      const shared = new SharedBatches(backend);
      return concurrentRequests(() => shared.loader('public'));
    },
  },
  '50 loaders that miss one key (coalesce)': {
    theirs: (backend) => Promise.all(range(50).map(() => new NpmDataLoader(backend).load(1))),
    ours: (backend) => {
      const valueCache = new MemoryValueCache<number>({ coalesce: true });
      return Promise.all(range(50).map(() => new DataLoader(backend, { valueCache }).load(1)));
    },
  },
};

export async function countCalls(scenario: Scenario): Promise<number> {
  let calls = 0;
  await scenario(async (keys) => {
    calls += 1;
    return sleep(BACKEND_MS, await double(keys));
  });
  return calls;
}
