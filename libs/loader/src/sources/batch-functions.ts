import type { BatchEnvironment } from '../batches/environment.js';
import type { Outcome } from '../batches/outcome.js';

/** Gives one value, `Error` or `Try` for each key, in the order of the keys. */
export type BatchLoadFn<K, V, Env = BatchEnvironment<K>> = (
  keys: readonly K[],
  env: Env,
) => PromiseLike<ArrayLike<Outcome<V>>>;

/** Gets each key once. A key that its `Map` lacks loads as `null`. */
export type MappedBatchLoadFn<K, V, Env = BatchEnvironment<K>> = (
  keys: readonly K[],
  env: Env,
) => PromiseLike<ReadonlyMap<K, Outcome<V>>>;

/** Gets each key once, and gives the rows of all of them in one list. */
export type GroupedBatchLoadFn<K, Row, Env = BatchEnvironment<K>> = (
  keys: readonly K[],
  env: Env,
) => PromiseLike<readonly Row[]>;

/** Yields one value, `Error` or `Try` for each key, in the order of the keys. */
export type StreamingBatchLoadFn<K, V, Env = BatchEnvironment<K>> = (
  keys: readonly K[],
  env: Env,
) => Stream<Outcome<V>>;

/** Gets each key once, and yields `[key, value]` in any order. A key left out loads as `null`. */
export type MappedStreamingBatchLoadFn<K, V, Env = BatchEnvironment<K>> = (
  keys: readonly K[],
  env: Env,
) => Stream<readonly [K, Outcome<V>]>;

type Stream<Item> = AsyncIterable<Item> | PromiseLike<AsyncIterable<Item>>;
