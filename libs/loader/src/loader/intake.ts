import type { Fields } from '../batches/selection.js';
import { begin, complete } from '../instrumentation/observe.js';
import type { Settings } from '../options/settings.js';
import { ignore, isThenable, rejectWith } from '../promises.js';
import type { Source } from '../sources/source.js';
import { Try } from '../try.js';
import { Dispatcher } from './dispatcher.js';
import { FieldTracker, readFields } from './field-tracker.js';
import type { LoaderBatch } from './loader-batch.js';
import { OpenBatches } from './open-batches.js';
import { PromiseCache } from './promise-cache.js';

type Load = Promise<unknown>;

/** What happens around each `load` and `prime` of the base class. */
export class Intake<K> {
  readonly cache: PromiseCache | null;
  readonly dispatcher: Dispatcher<K>;
  /** The batch that the base class is filling. */
  batch: LoaderBatch<K> | undefined;
  /** False while `beforeLoad` has nothing to do. */
  screensLoads: boolean;

  readonly #settings: Settings<K>;
  readonly #batches: OpenBatches<K>;
  readonly #fields: FieldTracker<K> | undefined;
  #closedWith: Error | undefined;

  constructor(source: Source<K>, settings: Settings<K>) {
    this.cache = settings.cacheMap && new PromiseCache(settings.cacheMap);
    this.#settings = settings;
    this.#batches = new OpenBatches(settings, this.cache);
    this.#fields = settings.selectFields ? new FieldTracker(this.#batches) : undefined;
    this.dispatcher = new Dispatcher(source, settings, this.#batches);
    this.screensLoads = settings.selectFields || !!settings.signal || settings.dispatch !== 'auto';
  }

  /** The base class's schedule function. */
  openBatch(dispatchInBase: () => void): void {
    this.batch = this.#batches.open(dispatchInBase);
  }

  /** Gives the load's promise if the base class is not to be asked for one. */
  beforeLoad(key: K, keyContext: unknown): Load | undefined {
    const { signal, dispatch, owner, cacheKeyFn } = this.#settings;
    if (this.#closedWith) return rejectWith(this.#closedWith);
    if (signal?.aborted) return rejectWith(signal.reason);
    // The base class holds a hit back until the batch is done, so that what follows from hits and
    // from misses is batched together. In the other modes that would be a long wait.
    const isHitImmediate = dispatch !== 'auto';
    if ((!isHitImmediate && !this.#fields) || key == null) return undefined;

    const fields = this.#fields && readFields(owner, keyContext);
    const cached = this.cached(key);
    if (!cached) return undefined;
    if (this.#fields && !this.#fields.satisfy(cached, fields)) {
      this.cache?.delete(cacheKeyFn(key));
      return undefined;
    }
    if (!isHitImmediate) return undefined;
    this.#record(key, keyContext, cached, true);
    return cached;
  }

  afterLoad(key: K, keyContext: unknown, load: Load): Load {
    const batch = this.batch as LoaderBatch<K>;
    const isCacheHit = this.cache !== null && this.cache.takeNewest() !== load;
    if (!isCacheHit) {
      this.#batches.addLoad(batch, load, keyContext);
      this.dispatcher.depth += 1;
      this.#fields?.add(batch, load, keyContext as Fields);
      if (!this.#settings.cacheErrors) this.#evictOnFailure(key, load);
    }
    // With the rare work behind tests, V8 inlines the whole of a plain load into its caller.
    const { statistics, instrumentations } = this.#settings;
    if (statistics || instrumentations.length > 0) this.#record(key, keyContext, load, isCacheHit);
    if (batch.stage === 'new' || batch.timer !== undefined) this.dispatcher.schedule(batch);
    return load;
  }

  /** Nobody may ever load a primed key, so a rejection of its promise counts as handled. */
  afterPrime(value: unknown): void {
    const primed = this.cache?.takeNewest();
    if (primed && isThenable(value)) this.cache?.follow(primed, primed);
    else if (value instanceof Promise) value.catch(ignore);
  }

  cached(key: K): Load | undefined {
    return this.cache?.get(this.#settings.cacheKeyFn(key));
  }

  isComplete(load: Load): boolean {
    return !this.#batches.batchOf(load) && !this.cache?.isFollowing(load);
  }

  close(reason: Error): void {
    this.#closedWith ??= reason;
    this.screensLoads = true;
    this.dispatcher.abandonAll(reason);
  }

  #evictOnFailure(key: K, load: Load): void {
    const { cache } = this;
    if (cache) load.catch(() => cache.evict(this.#settings.cacheKeyFn(key), load));
  }

  #record(key: K, keyContext: unknown, load: Load, isCacheHit: boolean): void {
    const { statistics, instrumentations } = this.#settings;
    statistics?.count('loadCount', 1);
    statistics?.count(isCacheHit ? 'cacheHitCount' : 'cacheMissCount', 1);
    if (instrumentations.length > 0) this.#observe(key, keyContext, load, isCacheHit);
  }

  #observe(key: K, keyContext: unknown, load: Load, isCacheHit: boolean): void {
    const { instrumentations, owner } = this.#settings;
    const event = { loader: owner, key, keyContext, isCacheHit };
    const batch = isCacheHit ? this.#batches.batchOf(this.cached(key) ?? load) : this.batch;
    if (batch && batch.stage !== 'taken') (batch.loads ??= []).push(event);

    const observations = begin(instrumentations, (each) => each.beginLoad?.(event));
    if (observations.length === 0) return;
    void Try.tryPromise(load).then((result) => complete(observations, result));
  }
}
