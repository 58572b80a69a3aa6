import type { BatchEnvironment } from '../batches/environment.js';
import type { Instrumentation } from '../instrumentation/instrumentation.js';
import type { StatisticsCollector } from '../statistics/collectors.js';
import type { Clock, Timers } from '../time.js';
import type { Try } from '../try.js';
import type { ValueCache, ValueCacheOperation } from '../value-cache/value-cache.js';

/** Holds the promises of one loader. Any `Map`-like object serves. */
export interface CacheMap<K, V> {
  get(key: K): V | void;
  set(key: K, value: V): unknown;
  delete(key: K): unknown;
  clear(): unknown;
}

/** When a batch leaves: after the current promise jobs, on `dispatch()`, or after a time. */
export type DispatchMode = 'auto' | 'manual' | { readonly windowMs: number };

/**
 * Decides when the batch function is called. `call` starts it, and resolves once it has ended, with
 * its outcomes or its failure. If the scheduler throws or rejects, the batch fails.
 */
export type BatchScheduler<K, Context = unknown, KeyContext = unknown> = (
  // With `void`, it also serves where a function that gives nothing is expected.
  call: () => Promise<Try<ArrayLike<unknown>> & void>,
  keys: readonly K[],
  env: BatchEnvironment<K, Context, KeyContext>,
) => unknown;

/**
 * It gets a context only from a load that has one. Declared as a method, so that it may name the
 * context's type without the loader having to.
 */
type CacheKeyFn<K, C, KeyContext> = { of(key: K, keyContext?: KeyContext): C }['of'];

export interface RetryOptions<K> {
  /** The most calls that a key takes part in, the first included. Default: 3. */
  attempts?: number;
  /** The wait before each further call. Default: 0. */
  delayMs?: number;
  /** Whether a key goes out again after this error. Default: after any. */
  when?: (error: unknown, key: K) => boolean;
}

export interface GroupOptions<K, Row> {
  /** The key that a row belongs to. */
  keyOf: (row: Row) => K;
}

/** The options that are about calling a batch function. Loaders and shared batches have them. */
export interface BatchOptions<K, C = K, Context = unknown, KeyContext = unknown> {
  /** Shown in errors and given to instrumentation. */
  name?: string | null;
  /** The most keys in one batch. Default: no limit. */
  maxBatchSize?: number;
  /** Calls back when a new batch should leave. Not together with `dispatch`. */
  batchScheduleFn?: (callback: () => void) => void;
  /** Keys with the same result are the same key. Default: the key itself. */
  cacheKeyFn?: CacheKeyFn<K, C, KeyContext>;
  /** Becomes `env.context`. A function is called for each batch. */
  context?: Context | (() => Context);
  /** Makes a load's second argument the list of fields that it needs. See `env.fields`. */
  selectFields?: boolean;
  /** The most calls of the batch function at one time. Default: no limit. */
  maxConcurrency?: number;
  /** Fails a call of the batch function that takes longer, with a `TimeoutError`. */
  timeoutMs?: number;
  /** Sends the keys that failed again, together. Default: never. */
  retry?: RetryOptions<K>;
  /** Wraps each call of the batch function, to delay or queue it. */
  scheduler?: BatchScheduler<K, Context, KeyContext>;
  /** Default: nothing is counted. */
  statisticsCollector?: StatisticsCollector;
  instrumentation?: Instrumentation | readonly Instrumentation[];
  timers?: Timers;
}

export interface Options<K, V, C = K, Context = unknown, KeyContext = unknown> extends BatchOptions<
  K,
  C,
  Context,
  KeyContext
> {
  /** `false` is a `maxBatchSize` of 1, and in manual mode sends each load at once. */
  batch?: boolean;
  /** Default: `'auto'`. */
  dispatch?: DispatchMode;
  /** `false` makes every load ask anew. A `valueCache` is still used. */
  cache?: boolean;
  /** Default: a new `Map`. `null` is the same as `cache: false`. */
  cacheMap?: CacheMap<C, Promise<V>> | null;
  /** `false` evicts a key for which the batch function gave an error. */
  cacheErrors?: boolean;
  /** Gives the batch function each key of a batch once, even with `cache: false`. */
  dedupe?: boolean;
  /** Holds values across loaders. With `selectFields` it holds each with its list of fields. */
  valueCache?: ValueCache<NoInfer<C>>;
  /** Makes loads wait until their values are in the `valueCache`. */
  completeValueAfterCacheSet?: boolean;
  /** How long to wait for the `valueCache` before going on without it. Default: 500. */
  valueCacheTimeoutMs?: number;
  /** Hears of each failure of the `valueCache`. Default: a warning for a cache's first. */
  onValueCacheError?: (error: unknown, operation: ValueCacheOperation) => void;
  /** Its abort fails the loads that are under way and all later ones. */
  signal?: AbortSignal;
  clock?: Clock;
}
