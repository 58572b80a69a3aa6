import type { BatchEnvironment } from '../batches/environment.js';
import { type DataLoader, loaderOn } from '../loader/data-loader.js';
import { mistake } from '../options/mistakes.js';
import type { BatchOptions, GroupOptions, Options } from '../options/options.js';
import { optional, rule } from '../options/rules.js';
import { type AnyOptions, readSettings, type Settings, type Source } from '../options/settings.js';
import type * as functions from '../sources/batch-functions.js';
import { groupedSource, listSource, mappedSource, withKeyOf } from '../sources/promised-sources.js';
import { checkFunction } from '../sources/source.js';
import { mappedStreamingSource, streamingSource } from '../sources/streaming-sources.js';
import { combineStatistics, type Statistics } from '../statistics/statistics.js';
import { createPool, type Pool } from './pool.js';

const LOADER_OPTIONS = ['valueCache', 'cacheMap', 'signal'] as const;
const aVerdict = rule(
  'true, false or a function',
  (value) => typeof value === 'boolean' || typeof value === 'function',
);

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
  readonly #settings: Settings;
  readonly #pool: Pool;

  static mapped<K, V, C = K, Partition = unknown, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.MappedBatchLoadFn<
      K,
      V,
      SharedEnvironment<K, Partition, Context, KeyContext>
    >,
    options?: SharedBatchOptions<K, C, Context, KeyContext>,
  ): SharedBatches<K, V | null, C, Partition, Context, KeyContext> {
    return new SharedBatches(batchLoadFn, options, mappedSource);
  }

  static grouped<K, Row, C = K, Partition = unknown, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.GroupedBatchLoadFn<
      K,
      Row,
      SharedEnvironment<K, Partition, Context, KeyContext>
    >,
    options: GroupOptions<NoInfer<K>, Row> & SharedBatchOptions<K, C, Context, KeyContext>,
  ): SharedBatches<K, Row[], C, Partition, Context, KeyContext> {
    return new SharedBatches(batchLoadFn, withKeyOf(options), groupedSource);
  }

  static streaming<K, V, C = K, Partition = unknown, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.StreamingBatchLoadFn<
      K,
      V,
      SharedEnvironment<K, Partition, Context, KeyContext>
    >,
    options?: SharedBatchOptions<K, C, Context, KeyContext>,
  ): SharedBatches<K, V, C, Partition, Context, KeyContext> {
    return new SharedBatches(batchLoadFn, options, streamingSource);
  }

  static mappedStreaming<K, V, C = K, Partition = unknown, Context = unknown, KeyContext = unknown>(
    batchLoadFn: functions.MappedStreamingBatchLoadFn<
      K,
      V,
      SharedEnvironment<K, Partition, Context, KeyContext>
    >,
    options?: SharedBatchOptions<K, C, Context, KeyContext>,
  ): SharedBatches<K, V | null, C, Partition, Context, KeyContext> {
    return new SharedBatches(batchLoadFn, options, mappedStreamingSource);
  }

  constructor(
    batchLoadFn: functions.BatchLoadFn<K, V, SharedEnvironment<K, Partition, Context, KeyContext>>,
    options?: SharedBatchOptions<K, C, Context, KeyContext>,
  );
  /** @internal */
  constructor(batchLoadFn: unknown, options: object | undefined, source: Source);
  constructor(
    batchLoadFn: unknown,
    options: AnyOptions & SharedBatchOptions<unknown> = {},
    source = listSource,
  ) {
    this.name = options.name ?? null;
    this.#settings = readSettings(this, source, checkFunction(source, batchLoadFn, this), options);
    this.#pool = createPool(
      this.#settings,
      optional(this, 'retryAlone', options.retryAlone, aVerdict),
    );

    const misplaced = LOADER_OPTIONS.find((name) => options[name] !== undefined);
    if (misplaced) throw mistake(this, `${misplaced} is an option of each request's loader.`);
    if (this.#settings.dispatch === 'manual') {
      throw mistake(this, `dispatch must be 'auto' or { windowMs } for shared batches: "manual"`);
    }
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
    const { batchLoadFn, cacheKeyFn, maxBatchSize, selectFields } = this.#settings;
    const pool = this.#pool;
    const source: Source = {
      returns: '',
      isKeyed: false,
      fetch: (batch) => pool(batch, partition),
    };
    return loaderOn(source, batchLoadFn, {
      name: this.name,
      cacheKeyFn,
      maxBatchSize,
      selectFields,
      ...options,
    });
  }

  /** Counts the real calls. A request's loader counts what it hands over as a call. */
  getStatistics(): Statistics {
    return this.#settings.statisticsCollector?.getStatistics() ?? combineStatistics();
  }
}
