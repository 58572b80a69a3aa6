import type { LoaderClass } from './libraries.js';

type Workload = (Loader: LoaderClass) => Promise<unknown>;

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

export function double(keys: readonly number[]): Promise<number[]> {
  return Promise.resolve(keys.map((key) => key * 2));
}

function loadEach(keys: readonly number[]): Workload {
  return (Loader) => {
    const loader = new Loader(double);
    return Promise.all(keys.map((key) => loader.load(key)));
  };
}

const THOUSAND_KEYS = range(1000);

/** Each run of a workload makes a new loader, as a request does. */
export const WORKLOADS = {
  '100 distinct keys': loadEach(range(100)),
  '1,000 loads over 100 keys': loadEach(THOUSAND_KEYS.map((key) => key % 100)),
  'loadMany of 1,000': (Loader) => new Loader(double).loadMany(THOUSAND_KEYS),
  'a new loader for 3 keys': loadEach(range(3)),
} satisfies Record<string, Workload>;

export type WorkloadName = keyof typeof WORKLOADS;
