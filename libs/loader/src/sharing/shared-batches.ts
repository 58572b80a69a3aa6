import type { BatchEnvironment } from '../batches/environment.js';
import { type DataLoader, loaderOn } from '../loader/data-loader.js';
import { mistake } from '../options/mistakes.js';
import type { BatchOptions, Options } from '../options/options.js';
import type * as functions from '../sources/batch-functions.js';
import { ListSource, MappedSource } from '../sources/promised-sources.js';
import { Source } from '../sources/source.js';
import { MappedStreamingSource, StreamingSource } from '../sources/streaming-sources.js';
import { combineStatistics, type Statistics } from '../statistics/statistics.js';
import { Pool, PoolSource } from './pool.js';

export interface SharedEnvironment<
  K,
  Partition = unknown,
  Context = unknown,
  KeyContext = unknown,
> extends BatchEnvironment<K, Context, KeyContext> {
  /** The partition that all keys of this call belong to. */
  readonly partition: Partition;
}

export interface SharedBatchOptions<
  K,
  C = K,
  Context = unknown,
  KeyContext = unknown,
> extends BatchOptions<K, C, Context, KeyContext> {
  /** `'auto'`, the default, gathers the requests that the event loop handles in one turn. */
  dispatch?: 'auto' | { readonly windowMs: number };
  /** The most calls at one time for each partition. The next batch grows while it waits. */
  maxConcurrency?: number;
  /**
   * Whether each request's keys get a call of their own after a shared call has failed, so that one
   * request's bad key fails no other. Default: after any error but a `TimeoutError`.
   */
  retryAlone?: boolean | ((error: unknown) => boolean);
}

/** A request's loader takes the other options from its shared batches. */
export type SharedLoaderOptions<K, V, C = K, KeyContext = unknown> = Omit<
  Options<K, V, C, unknown, KeyContext>,
  'cacheKeyFn' | 'context' | 'maxBatchSize' | 'selectFields'
>;

/**
 * Lets the loaders of many requests share the calls of one batch function. Make it once, and a
 * `loader` from it for each request. A load never joins a call that has been made already.
 */
export class SharedBatches<
  K,
  V,
  C = K,
  Partition = unknown,
  Context = unknown,
  KeyContext = unknown,
> {
  readonly name: string | null;
  readonly #pool: Pool<K>;

  static mapped<K, V, C = K, Partition = unknown, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.MappedBatchLoadFn<
      K,
      V,
      SharedEnvironment<K, Partition, Context, KeyContext>
    >,
    options?: SharedBatchOptions<K, C, Context, KeyContext>,
  ): SharedBatches<K, V | null, C, Partition, Context, KeyContext> {
    return new SharedBatches(new MappedSource(batchLoadFn, options) as never, options);
  }

  static streaming<K, V, C = K, Partition = unknown, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.StreamingBatchLoadFn<
      K,
      V,
      SharedEnvironment<K, Partition, Context, KeyContext>
    >,
    options?: SharedBatchOptions<K, C, Context, KeyContext>,
  ): SharedBatches<K, V, C, Partition, Context, KeyContext> {
    return new SharedBatches(new StreamingSource(batchLoadFn, options) as never, options);
  }

  static mappedStreaming<K, V, C = K, Partition = unknown, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.MappedStreamingBatchLoadFn<
      K,
      V,
      SharedEnvironment<K, Partition, Context, KeyContext>
    >,
    options?: SharedBatchOptions<K, C, Context, KeyContext>,
  ): SharedBatches<K, V | null, C, Partition, Context, KeyContext> {
    return new SharedBatches(new MappedStreamingSource(batchLoadFn, options) as never, options);
  }

  constructor(
    batchLoadFn: functions.BatchLoadFn<K, V, SharedEnvironment<K, Partition, Context, KeyContext>>,
    options: SharedBatchOptions<K, C, Context, KeyContext> = {},
  ) {
    const source =
      batchLoadFn instanceof Source
        ? (batchLoadFn as Source<K>)
        : new ListSource<K>(batchLoadFn, options);
    this.name = options.name ?? null;
    this.#pool = new Pool(source, options as SharedBatchOptions<K, unknown>, this);
  }

  /**
   * A loader for one request, with a cache of its own. It shares calls only with loaders of the
   * same partition, compared as the keys of a `Map` are.
   */
  loader(
    partition: Partition,
    options?: SharedLoaderOptions<K, V, C, KeyContext>,
  ): DataLoader<K, V, C, unknown, KeyContext> {
    if (partition === undefined) {
      throw mistake(
        this,
        'A partition must be given, such as the id of a user, or null: undefined',
      );
    }
    const { cacheKeyFn, maxBatchSize, selectFields } = this.#pool.settings;
    return loaderOn(new PoolSource(this.#pool, partition), {
      name: this.name,
      cacheKeyFn: cacheKeyFn as (key: K) => C,
      maxBatchSize,
      selectFields,
      ...options,
    });
  }

  /** Counts the real calls. A request's loader counts what it hands over as a call. */
  getStatistics(): Statistics {
    return this.#pool.settings.statistics?.getStatistics() ?? combineStatistics();
  }
}
