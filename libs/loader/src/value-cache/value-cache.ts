import type { Try } from '../try.js';

export type Entry<K, V> = readonly [key: K, value: V];

/** Holds values across loaders and requests, under their cache keys. */
export interface ValueCache<K = unknown, V = unknown> {
  /** Gives `undefined` for a miss. */
  get(key: K): PromiseLike<V | undefined>;
  set(key: K, value: V): PromiseLike<unknown>;
  delete(key: K): PromiseLike<unknown>;
  clear(): PromiseLike<unknown>;
  /** For a store that can batch. Gives a value, `undefined` or a `Try` for each key, in order. */
  getValues?(keys: readonly K[]): PromiseLike<readonly (V | undefined | Try<V | undefined>)[]>;
  setValues?(entries: readonly Entry<K, V>[]): PromiseLike<unknown>;
  /** For a store that other processes clear too. A loader then reads and writes through it. */
  lease?(keys: readonly K[]): PromiseLike<Lease<K, V>>;
  /** Lets the loaders of this process that miss one key at once make one call between them. */
  readonly coalesce?: boolean;
}

export interface Lease<K, V> {
  /** As from `getValues`. */
  readonly values: readonly (V | undefined)[];
  /** Changes when anyone clears a key. With `coalesce`, only equal versions share a call. */
  readonly version?: unknown;
  /** Like `setValues`, but it leaves out the keys that anyone has cleared since the read. */
  setValues(entries: readonly Entry<K, V>[]): PromiseLike<unknown>;
}

export type ValueCacheOperation = 'get' | 'set' | 'delete' | 'clear';
