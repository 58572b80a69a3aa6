import BaseDataLoader from 'dataloader';
import type { BatchEnvironment as Env } from '../batches/environment.js';
import { about, describe, mistake } from '../options/mistakes.js';
import type * as options from '../options/options.js';
import type { Options } from '../options/options.js';
import { readSettings, SETTINGS, type Settings } from '../options/settings.js';
import type * as functions from '../sources/batch-functions.js';
import { isArrayLike, ListSource, MappedSource } from '../sources/promised-sources.js';
import { Source } from '../sources/source.js';
import { MappedStreamingSource, StreamingSource } from '../sources/streaming-sources.js';
import { combineStatistics, type Statistics } from '../statistics/statistics.js';
import { Try } from '../try.js';
import { EVERY_KEY } from '../value-cache/ledger.js';
import { removeValue } from '../value-cache/remove-value.js';
import type { ValueCache } from '../value-cache/value-cache.js';
import { Intake } from './intake.js';
import { toBaseValue } from './loader-batch.js';
import { valuesOrErrors } from './values-or-errors.js';

export interface DispatchResult<V> {
  readonly keysCount: number;
  /** Never rejects: a failure stands in place of its value. */
  readonly results: Promise<(V | Error)[]>;
}

/**
 * Gathers single loads into batches, and remembers their results. Make one for each request.
 *
 * The base class gathers the keys and makes the promises. It is steered through its options alone:
 * its batch function, its schedule function and its cache map all lead to the `Intake`.
 */
export class DataLoader<
  K,
  V,
  C = K,
  Context = unknown,
  KeyContext = unknown,
> extends BaseDataLoader<K, V, C> {
  readonly #source: Source<K>;
  readonly #options: Options<K, V, C, Context, KeyContext> | undefined;
  readonly #settings: Settings<K>;
  readonly #intake: Intake<K>;

  /** A loader whose function gives a `Map`. A key that the `Map` lacks loads as `null`. */
  static mapped<K, V, C = K, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.MappedBatchLoadFn<K, V, Env<K, Context, KeyContext>>,
    options?: Options<K, NoInfer<V> | null, C, Context, KeyContext>,
  ): DataLoader<K, V | null, C, Context, KeyContext> {
    return loaderOn(new MappedSource<K>(batchLoadFn, options), options);
  }

  /** A loader whose function yields values in key order. Each key settles as its value arrives. */
  static streaming<K, V, C = K, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.StreamingBatchLoadFn<K, V, Env<K, Context, KeyContext>>,
    options?: Options<K, NoInfer<V>, C, Context, KeyContext>,
  ): DataLoader<K, V, C, Context, KeyContext> {
    return loaderOn(new StreamingSource<K>(batchLoadFn, options), options);
  }

  /** A loader whose function yields `[key, value]` in any order. A key left out loads as `null`. */
  static mappedStreaming<K, V, C = K, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.MappedStreamingBatchLoadFn<K, V, Env<K, Context, KeyContext>>,
    options?: Options<K, NoInfer<V> | null, C, Context, KeyContext>,
  ): DataLoader<K, V | null, C, Context, KeyContext> {
    return loaderOn(new MappedStreamingSource<K>(batchLoadFn, options), options);
  }

  constructor(
    batchLoadFn: functions.BatchLoadFn<K, V, Env<K, Context, KeyContext>>,
    options?: Options<K, V, C, Context, KeyContext>,
  ) {
    const source =
      batchLoadFn instanceof Source
        ? (batchLoadFn as Source<K>)
        : new ListSource<K>(batchLoadFn, options);
    const settings = readSettings((options ?? {}) as Options<K, unknown, unknown>);
    const intake = new Intake(source, settings);
    super((keys) => intake.dispatcher.receive(keys) as unknown as PromiseLike<V[]>, {
      batchScheduleFn: (dispatch) => intake.openBatch(dispatch),
      cacheMap: intake.cache as BaseDataLoader.CacheMap<C, Promise<V>> | null,
      cacheKeyFn: settings.cacheKeyFn as (key: K) => C,
      maxBatchSize: settings.maxBatchSize,
      name: options?.name,
    });
    settings.owner = this;
    this.#source = source;
    this.#options = options;
    this.#settings = settings;
    this.#intake = intake;
  }

  /** Loads one key. The batch function finds `keyContext` in its `env`. */
  override load(key: K, keyContext?: KeyContext): Promise<V> {
    const intake = this.#intake;
    const early = intake.screensLoads ? intake.beforeLoad(key, keyContext) : undefined;
    return (early ?? intake.afterLoad(key, keyContext, super.load(key))) as Promise<V>;
  }

  /**
   * Gives an `Error` in place of each failed value. `keyContexts` is in step with `keys`; with
   * `selectFields` it may also be one list of fields for all of them.
   */
  override loadMany(
    keys: ArrayLike<K>,
    keyContexts?: KeyContexts<KeyContext>,
  ): Promise<(V | Error)[]> {
    return valuesOrErrors(this.#loadEach('loadMany', keys, keyContexts), this.#intake.batch);
  }

  /** Like `loadMany`, but it rejects if any key fails. */
  loadAll(keys: ArrayLike<K>, keyContexts?: KeyContexts<KeyContext>): Promise<V[]> {
    return Promise.all(this.#loadEach('loadAll', keys, keyContexts));
  }

  tryLoad(key: K, keyContext?: KeyContext): Promise<Try<V>> {
    return Try.tryPromise(this.load(key, keyContext));
  }

  tryLoadMany(keys: ArrayLike<K>, keyContexts?: KeyContexts<KeyContext>): Promise<Try<V>[]> {
    return Promise.all(this.#loadEach('tryLoadMany', keys, keyContexts).map(Try.tryPromise));
  }

  /** Caches a result, unless the key has one. It never writes to the value cache. */
  override prime(key: K, value: V | PromiseLike<V> | Error | Try<V>): this {
    const baseValue = toBaseValue(value) as V;
    super.prime(key, baseValue);
    this.#intake.afterPrime(baseValue);
    return this;
  }

  /** Forgets a key, in the value cache too. */
  override clear(key: K): this {
    super.clear(key);
    if (this.#settings.valueCache) void removeValue(this.#settings, this.getCacheKey(key));
    return this;
  }

  /** Forgets all keys, in the value cache too. */
  override clearAll(): this {
    super.clearAll();
    if (this.#settings.valueCache) void removeValue(this.#settings, EVERY_KEY);
    return this;
  }

  /** `clear`, to be awaited. It gives `false` if the value cache failed, and never rejects. */
  invalidate(key: K): Promise<boolean> {
    super.clear(key);
    return removeValue(this.#settings, this.getCacheKey(key));
  }

  /** `clearAll`, to be awaited. It gives `false` if the value cache failed, and never rejects. */
  invalidateAll(): Promise<boolean> {
    super.clearAll();
    return removeValue(this.#settings, EVERY_KEY);
  }

  /** The cached promise, settled or not. It loads nothing. */
  getIfPresent(key: K): Promise<V> | undefined {
    return this.#intake.cached(key) as Promise<V> | undefined;
  }

  /** The cached promise, if it has its value or its error. It loads nothing. */
  getIfCompleted(key: K): Promise<V> | undefined {
    const load = this.getIfPresent(key);
    return load && this.#intake.isComplete(load) ? load : undefined;
  }

  /** Sends the keys that wait, and gives their values, with an `Error` for each failure. */
  dispatch(): Promise<(V | Error)[]> {
    return this.dispatchWithCounts().results;
  }

  dispatchWithCounts(): DispatchResult<V> {
    const loads = this.#intake.dispatcher.sendAll() as Promise<V>[];
    return { keysCount: loads.length, results: valuesOrErrors(loads) };
  }

  /** Like `dispatch`, but it goes on until the loads that results lead to are done too. */
  async dispatchAndJoin(): Promise<(V | Error)[]> {
    return valuesOrErrors((await this.#intake.dispatcher.join()) as Promise<V>[]);
  }

  /** The number of keys that wait to be dispatched. */
  dispatchDepth(): number {
    return this.#intake.dispatcher.depth;
  }

  /** In the milliseconds of the `clock`. Until the first dispatch, when the loader was made. */
  getLastDispatchTime(): number {
    return this.#intake.dispatcher.lastDispatchTime;
  }

  getTimeSinceDispatch(): number {
    return this.#settings.clock() - this.getLastDispatchTime();
  }

  getCacheKey(key: K): C {
    return this.#settings.cacheKeyFn(key) as C;
  }

  getCacheMap(): options.CacheMap<C, Promise<V>> | null {
    return this.#settings.cacheMap as options.CacheMap<C, Promise<V>> | null;
  }

  getValueCache(): ValueCache<C> | undefined {
    return this.#settings.valueCache;
  }

  /** All zero, unless the loader has a `statisticsCollector`. */
  getStatistics(): Statistics {
    return this.#settings.statistics?.getStatistics() ?? combineStatistics();
  }

  /** A new loader on the same batch function, with some options changed. */
  transform(
    changes: Options<K, V, C, Context, KeyContext>,
  ): DataLoader<K, V, C, Context, KeyContext> {
    return loaderOn(this.#source, { ...this.#options, name: this.name, ...changes });
  }

  /** Fails the loads that are under way and all later ones, and leaves nothing scheduled. */
  close(): void {
    this.#intake.close(new Error(about(this, 'The loader is closed.')));
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  get [SETTINGS](): Settings<unknown> {
    return this.#settings as Settings<unknown>;
  }

  #loadEach(method: string, keys: ArrayLike<K>, contexts?: ArrayLike<unknown>): Promise<V>[] {
    if (!isArrayLike(keys)) {
      const rule = `The loader.${method}() function must be called with Array<key>`;
      throw mistake(this, `${rule} but got: ${describe(keys)}.`);
    }
    const isOneForAll = this[SETTINGS].selectFields && isListOfNames(contexts);
    const loads: Promise<V>[] = [];
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index] as K;
      const context = (isOneForAll ? contexts : contexts?.[index]) as KeyContext | undefined;
      loads.push(context === undefined ? this.load(key) : this.load(key, context));
    }
    return loads;
  }
}

// npm `dataloader` has its types under these names.
// eslint-disable-next-line @typescript-eslint/no-namespace
export declare namespace DataLoader {
  type BatchLoadFn<K, V> = BaseDataLoader.BatchLoadFn<K, V>;
  type CacheMap<K, V> = options.CacheMap<K, V>;
  type Options<K, V, C = K> = options.Options<K, V, C>;
}

type KeyContexts<KeyContext> = ArrayLike<KeyContext | undefined> | readonly string[];

/**
 * The constructor also takes a source, which its public signature does not show.
 * @internal
 */
export function loaderOn<K, V, C, Context, KeyContext>(
  source: Source<K>,
  options: Options<K, V, C, Context, KeyContext> | undefined,
): DataLoader<K, V, C, Context, KeyContext> {
  return new DataLoader(source as never, options);
}

function isListOfNames(value: unknown): boolean {
  return value instanceof Set || (Array.isArray(value) && value.every(isString));
}

function isString(value: unknown): boolean {
  return typeof value === 'string';
}
