import BaseDataLoader from 'dataloader';
import type { BatchEnvironment as Env } from '../batches/environment.js';
import { toInstrumentationOption } from '../instrumentation/instrumentation.js';
import { about } from '../options/mistakes.js';
import type * as options from '../options/options.js';
import type { GroupOptions, Options } from '../options/options.js';
import {
  type AnyOptions,
  cacheKeyOf,
  readSettings,
  type Settings,
  type Source,
} from '../options/settings.js';
import type * as functions from '../sources/batch-functions.js';
import { groupedSource, listSource, mappedSource, withKeyOf } from '../sources/promised-sources.js';
import { checkFunction } from '../sources/source.js';
import { mappedStreamingSource, streamingSource } from '../sources/streaming-sources.js';
import { combineStatistics, type Statistics } from '../statistics/statistics.js';
import { Try } from '../try.js';
import type { ValueCache } from '../value-cache/value-cache.js';
import { Batcher } from './batcher.js';
import { clear, clearAll, getCached, originsOf, prime } from './cache.js';
import { join } from './join.js';
import { loadEach } from './load-each.js';
import { valuesOrErrors } from './values-or-errors.js';

/** @internal */
export const BATCHER = Symbol('batcher');

// npm `dataloader`'s prototype without its constructor, which tools replace with one of their own.
function Base(): void {}
Base.prototype = BaseDataLoader.prototype;

export interface DispatchResult<V> {
  readonly keysCount: number;
  /** Never rejects: a failure stands in place of its value. */
  readonly results: Promise<(V | Error)[]>;
}

/**
 * Gathers single loads into batches, and remembers their results. Make one for each request.
 *
 * It extends npm `dataloader`'s class for `instanceof` alone, and runs none of its code, so
 * that a tool which patches it changes nothing here. The work is done by the `Batcher`.
 */
export class DataLoader<
  K,
  V,
  C = K,
  Context = unknown,
  KeyContext = unknown,
> extends (Base as unknown as new <K, V, C>() => BaseDataLoader<K, V, C>)<K, V, C> {
  /**
   * Unlike a private field, this can be read through a `Proxy`. It is a function, which a deep
   * proxy such as Vue's leaves as it is.
   * @internal
   */
  [BATCHER]: () => Batcher;

  /** A loader whose function gives a `Map`. A key that the `Map` lacks loads as `null`. */
  static mapped<K, V, C = K, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.MappedBatchLoadFn<K, V, Env<K, Context, KeyContext>>,
    options?: Options<K, NoInfer<V> | null, C, Context, KeyContext>,
  ): DataLoader<K, V | null, C, Context, KeyContext> {
    return loaderOn(mappedSource, batchLoadFn, options);
  }

  /** A loader whose function gives a flat list of rows. Each key loads its own rows, or `[]`. */
  static grouped<K, Row, C = K, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.GroupedBatchLoadFn<K, Row, Env<K, Context, KeyContext>>,
    options: GroupOptions<NoInfer<K>, Row> & Options<K, NoInfer<Row>[], C, Context, KeyContext>,
  ): DataLoader<K, Row[], C, Context, KeyContext> {
    return loaderOn(groupedSource, batchLoadFn, withKeyOf(options));
  }

  /** A loader whose function yields values in key order. Each key settles as its value arrives. */
  static streaming<K, V, C = K, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.StreamingBatchLoadFn<K, V, Env<K, Context, KeyContext>>,
    options?: Options<K, NoInfer<V>, C, Context, KeyContext>,
  ): DataLoader<K, V, C, Context, KeyContext> {
    return loaderOn(streamingSource, batchLoadFn, options);
  }

  /** A loader whose function yields `[key, value]` in any order. A key left out loads as `null`. */
  static mappedStreaming<K, V, C = K, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.MappedStreamingBatchLoadFn<K, V, Env<K, Context, KeyContext>>,
    options?: Options<K, NoInfer<V> | null, C, Context, KeyContext>,
  ): DataLoader<K, V | null, C, Context, KeyContext> {
    return loaderOn(mappedStreamingSource, batchLoadFn, options);
  }

  constructor(
    batchLoadFn: functions.BatchLoadFn<K, V, Env<K, Context, KeyContext>>,
    options?: Options<K, V, C, Context, KeyContext>,
  );
  /** @internal */
  constructor(batchLoadFn: unknown, options: object | undefined, source: Source);
  constructor(batchLoadFn: unknown, options?: AnyOptions, source = listSource) {
    super();
    checkFunction(source, batchLoadFn, options);
    this.name = options?.name || null;
    const batcher = new Batcher(readSettings(this, source, batchLoadFn, options));
    // Assigned straight to a property, V8 would make it in the old generation, and from there it
    // would keep the whole loader alive through every minor collection.
    const getBatcher = (): Batcher => batcher;
    this[BATCHER] = getBatcher;
  }

  /**
   * Programs that were written for npm `dataloader` look into this.
   * @internal
   */
  get _cacheMap(): unknown {
    return this[BATCHER]().cacheMap ?? null;
  }

  /** Loads one key. The batch function finds `keyContext` in its `env`. */
  override load(key: K, keyContext?: KeyContext): Promise<V> {
    return this[BATCHER]().load(key, keyContext) as Promise<V>;
  }

  /** Takes a `Map` of keys to their contexts, and gives one of keys to their values or errors. */
  override loadMany<
    Keys extends ReadonlyMap<K, KeyContext | undefined>,
    Values = Map<K, V | Error>,
  >(keys: Keys): Promise<NoInfer<Values>>;
  /**
   * Gives an `Error` in place of each failed value. `keyContexts` is in step with `keys`; with
   * `selectFields` it may also be one list of fields for all of them.
   */
  override loadMany(
    keys: ArrayLike<K>,
    keyContexts?: KeyContexts<KeyContext>,
  ): Promise<(V | Error)[]>;
  override loadMany(keys: unknown, keyContexts?: KeyContexts<KeyContext>): Promise<unknown> {
    return loadEach(this, settingsOf(this), 'loadMany', keys, keyContexts, (loads) =>
      valuesOrErrors(loads, settingsOf(this).isPlain ? this[BATCHER]().newest?.batch : undefined),
    );
  }

  /** Like `loadMany`, but it rejects if any key fails. */
  loadAll<Keys extends ReadonlyMap<K, KeyContext | undefined>, Values = Map<K, V>>(
    keys: Keys,
  ): Promise<NoInfer<Values>>;
  loadAll(keys: ArrayLike<K>, keyContexts?: KeyContexts<KeyContext>): Promise<V[]>;
  loadAll(keys: unknown, keyContexts?: KeyContexts<KeyContext>): Promise<unknown> {
    return loadEach(this, settingsOf(this), 'loadAll', keys, keyContexts, (loads) =>
      Promise.all(loads),
    );
  }

  tryLoad(key: K, keyContext?: KeyContext): Promise<Try<V>> {
    return Try.tryPromise(this.load(key, keyContext));
  }

  tryLoadMany<Keys extends ReadonlyMap<K, KeyContext | undefined>, Values = Map<K, Try<V>>>(
    keys: Keys,
  ): Promise<NoInfer<Values>>;
  tryLoadMany(keys: ArrayLike<K>, keyContexts?: KeyContexts<KeyContext>): Promise<Try<V>[]>;
  tryLoadMany(keys: unknown, keyContexts?: KeyContexts<KeyContext>): Promise<unknown> {
    return loadEach(this, settingsOf(this), 'tryLoadMany', keys, keyContexts, (loads) =>
      Promise.all(loads.map(Try.tryPromise)),
    );
  }

  /** Caches a result, unless the key has one. It never writes to the value cache. */
  override prime(
    key: K,
    value: V | PromiseLike<V> | Error | Try<V>,
    keyContext?: KeyContext,
  ): this {
    prime(this[BATCHER](), key, keyContext, value);
    return this;
  }

  /** Forgets a key, in the value cache too. */
  override clear(key: K, keyContext?: KeyContext): this {
    void clear(this[BATCHER](), key, keyContext);
    return this;
  }

  /** Forgets all keys, in the value cache too. */
  override clearAll(): this {
    void clearAll(this[BATCHER]());
    return this;
  }

  /** `clear`, to be awaited. It gives `false` if the value cache failed, and never rejects. */
  invalidate(key: K, keyContext?: KeyContext): Promise<boolean> {
    return clear(this[BATCHER](), key, keyContext);
  }

  /** `clearAll`, to be awaited. It gives `false` if the value cache failed, and never rejects. */
  invalidateAll(): Promise<boolean> {
    return clearAll(this[BATCHER]());
  }

  /** The cached promise, settled or not. It loads nothing. */
  getIfPresent(key: K, keyContext?: KeyContext): Promise<V> | undefined {
    return getCached(this[BATCHER](), this.getCacheKey(key, keyContext)) as Promise<V> | undefined;
  }

  /** The cached promise, if it has its value or its error. It loads nothing. */
  getIfCompleted(key: K, keyContext?: KeyContext): Promise<V> | undefined {
    const cached = this.getIfPresent(key, keyContext);
    const origin =
      cached && originsOf(this[BATCHER]()).of(cached, this.getCacheKey(key, keyContext));
    return !origin || origin.isComplete ? cached : undefined;
  }

  /** Sends the keys that wait, and gives their values, with an `Error` for each failure. */
  dispatch(): Promise<(V | Error)[]> {
    return this.dispatchWithCounts().results;
  }

  dispatchWithCounts(): DispatchResult<V> {
    const loads = this[BATCHER]().sendAll() as Promise<V>[];
    return { keysCount: loads.length, results: valuesOrErrors(loads) };
  }

  /** Like `dispatch`, but it goes on until the loads that results lead to are done too. */
  async dispatchAndJoin(): Promise<(V | Error)[]> {
    return valuesOrErrors((await join(this[BATCHER]())) as Promise<V>[]);
  }

  /** The number of keys that wait to be dispatched. */
  dispatchDepth(): number {
    return this[BATCHER]().depth;
  }

  /** In the milliseconds of the `clock`. Until the first dispatch, when the loader was made. */
  getLastDispatchTime(): number {
    return this[BATCHER]().lastDispatchTime;
  }

  getTimeSinceDispatch(): number {
    return settingsOf(this).clock() - this.getLastDispatchTime();
  }

  getCacheKey(key: K, keyContext?: KeyContext): C {
    return cacheKeyOf(settingsOf(this), key, keyContext) as C;
  }

  getCacheMap(): options.CacheMap<C, Promise<V>> | null {
    const batcher = this[BATCHER]();
    // Another loader may be given it, and ask which of its promises are complete.
    originsOf(batcher);
    return (batcher.cacheMap ?? null) as options.CacheMap<C, Promise<V>> | null;
  }

  getValueCache(): ValueCache<C> | undefined {
    return settingsOf(this).valueCache;
  }

  /** All zero, unless the loader has a `statisticsCollector`. */
  getStatistics(): Statistics {
    return settingsOf(this).statisticsCollector?.getStatistics() ?? combineStatistics();
  }

  /** The options as they were given. */
  getOptions(): Readonly<Options<K, V, C, Context, KeyContext>> {
    return (settingsOf(this).options ?? {}) as Options<K, V, C, Context, KeyContext>;
  }

  /** What it gives depends on the kind of loader. */
  getBatchLoadFunction(): (keys: readonly K[], env: Env<K, Context, KeyContext>) => unknown {
    return settingsOf(this).batchLoadFn as () => unknown;
  }

  /** Its own and its registries', in the form of the option: nothing, one, or a list of several. */
  getInstrumentation(): AnyOptions['instrumentation'] {
    return toInstrumentationOption(settingsOf(this).instrumentations);
  }

  /** A new loader on the same batch function, with some options changed. */
  transform(
    changes: Options<K, V, C, Context, KeyContext>,
  ): DataLoader<K, V, C, Context, KeyContext> {
    const { source, batchLoadFn, options } = settingsOf(this);
    return loaderOn(source, batchLoadFn, { ...options, name: this.name, ...changes });
  }

  /** Fails the loads that are under way and all later ones, and leaves nothing scheduled. */
  close(): void {
    this[BATCHER]().close(new Error(about(this, 'The loader is closed.')));
  }

  [Symbol.dispose](): void {
    this.close();
  }

  override toString(): string {
    return `DataLoader(${this.name ?? ''})`;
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

/** @internal */
export function loaderOn<K, V, C, Context, KeyContext>(
  source: Source,
  batchLoadFn: unknown,
  options: object | undefined,
): DataLoader<K, V, C, Context, KeyContext> {
  return new DataLoader(batchLoadFn, options, source);
}

/** @internal */
export function settingsOf(loader: { [BATCHER]: () => Batcher }): Settings {
  return loader[BATCHER]().settings;
}
