import { Batch } from '../batches/batch.js';
import { call, delay } from '../batches/call.js';
import { type Fields, uniteFields } from '../batches/fields.js';
import { BatchFailure, isFailure, unwrap } from '../batches/outcome.js';
import { sendBatch } from '../batches/stages.js';
import { harmlessly } from '../instrumentation/observe.js';
import { cacheKeyOf, type Settings } from '../options/settings.js';
import { ignore, rejectWith } from '../promises.js';
import { listSource } from '../sources/promised-sources.js';
import { afterPromiseJobs } from '../time.js';
import { removeValue } from '../value-cache/operations.js';
import { onAbort } from './on-abort.js';
import { type Load, PromiseCache } from './promise-cache.js';
import { recordLoad } from './record-load.js';
import { selectFields } from './select-fields.js';

type Resolve = (value: unknown) => void;

class LoaderBatch extends Batch<Load> {
  isWaiting = true;
  isScheduled = false;
  /** Pairs of a hit's `resolve` and the cached promise. */
  hits: [Resolve, Promise<unknown>][] | undefined;
  stopListening: (() => void) | undefined;
  /** Its neighbours among the loader's open batches. */
  older: LoaderBatch | undefined;
  newer: LoaderBatch | undefined;
}

// One executor for all promises, which saves a closure for each load.
let resolve: Resolve;
let reject: Resolve;
function capture(onValue: Resolve, onError: Resolve): void {
  resolve = onValue;
  reject = onError;
}

/** The way of a load: `load` puts it in a batch, `#send` sends that, and `#settle` ends it. */
export class Batcher {
  readonly cache: PromiseCache | undefined;
  /** The number of keys that have not left yet. */
  depth = 0;
  lastDispatchTime: number;
  /** For each `dispatchAndJoin` that is under way, the batches that have left since it began. */
  joins: Set<Batch<Load>[]> | undefined;

  #newest: LoaderBatch | undefined;
  #closedWith: Error | undefined;
  #isEvicting = false;

  constructor(readonly settings: Settings) {
    const { cache, cacheMap = true, clock } = settings;
    if (cache !== false && cacheMap) this.cache = new PromiseCache(settings);
    this.lastDispatchTime = clock();
  }

  load(key: unknown, keyContext: unknown): Promise<unknown> {
    const { settings, cache } = this;
    const { signal, dispatch, maxBatchSize } = settings;
    if (this.#closedWith || signal?.aborted) return rejectWith(this.#closedWith ?? signal?.reason);
    if (key == null) {
      throw new TypeError(
        `The loader.load() function must be called with a value, but got: ${key}.`,
      );
    }

    const needsCacheKey =
      cache || settings.dedupe || settings.valueCache || settings.source.isKeyed;
    const cacheKey = needsCacheKey ? cacheKeyOf(settings, key, keyContext) : key;
    let cached = cache?.get(cacheKey);
    let fields: Fields;
    if (settings.selectFields)
      [cached, fields] = selectFields(settings, cache, cached, cacheKey, keyContext);

    let batch: LoaderBatch | undefined;
    let promise = cached;
    // A hit waits for a batch, so that what follows from hits and from misses is batched together.
    // In the other modes that would be a long wait.
    if (!promise || dispatch === 'auto') {
      batch = this.#newest;
      if (!batch?.isWaiting || batch.entries.length >= maxBatchSize) batch = this.#open();
      promise = new Promise(capture);
      if (cached) {
        (batch.hits ??= []).push([resolve, cached]);
      } else {
        const load = {
          key,
          keyContext,
          cacheKey,
          isAnswered: false,
          outcome: undefined,
          promise,
          resolve,
          reject,
        };
        cache?.set(load, batch);
        batch.entries.push(load);
        batch.fields &&= uniteFields(batch.fields, fields);
        this.depth += 1;
      }
    }

    if (settings.statisticsCollector || settings.instrumentations.length > 0) {
      const event = { loader: settings.owner, key, keyContext, isCacheHit: !!cached };
      const origin =
        cached && settings.instrumentations.length > 0
          ? this.notedCache()?.originOf(cached, cacheKey)
          : batch;
      recordLoad(settings, event, promise, origin);
    }
    // Last, so that a batch which leaves at once has this key.
    if (batch && (!batch.isScheduled || dispatch !== 'auto')) this.#schedule(batch);
    return promise;
  }

  clear(key: unknown, keyContext: unknown): Promise<boolean> {
    const { settings, cache } = this;
    const cacheKey = (cache || settings.valueCache) && cacheKeyOf(settings, key, keyContext);
    cache?.map.delete(cacheKey);
    return removeValue(this.#isEvicting ? undefined : settings.valueCache, settings, cacheKey);
  }

  /** Sends all that waits, and gives its loads. */
  sendAll(): Promise<unknown>[] {
    const waiting = this.openBatches().filter(({ isWaiting }) => isWaiting);
    this.lastDispatchTime = this.settings.clock();
    for (const batch of waiting) this.#send(batch);
    return waiting.flatMap(promisesOf);
  }

  close(reason: Error): void {
    this.#closedWith ??= reason;
    for (const batch of this.openBatches()) this.#abandon(batch, reason);
  }

  /** The batches that wait or are under way, oldest first. */
  openBatches(): LoaderBatch[] {
    const batches = [];
    for (let batch = this.#newest; batch; batch = batch.older) batches.push(batch);
    return batches.reverse();
  }

  /** The cache, once it knows the origin of each of its promises. */
  notedCache(): PromiseCache | undefined {
    if (this.cache?.isNoting === false) this.cache.startNoting(this.openBatches());
    return this.cache;
  }

  #open(): LoaderBatch {
    const batch: LoaderBatch = new LoaderBatch((load, outcome) =>
      this.#settle(batch, load, outcome),
    );
    if (this.settings.selectFields) batch.fields = [];
    batch.older = this.#newest;
    if (batch.older) batch.older.newer = batch;
    return (this.#newest = batch);
  }

  #schedule(batch: LoaderBatch): void {
    const { settings } = this;
    const { batchScheduleFn, dispatch, signal } = settings;
    const send = (): void => this.#send(batch);
    if (!batch.isScheduled) {
      batch.isScheduled = true;
      // An idle loader does not listen, so a long-lived signal does not keep it alive.
      if (signal) batch.stopListening = onAbort(signal, () => this.#abandon(batch, signal.reason));
      if (this.joins?.size) afterPromiseJobs(send);
      else if (batchScheduleFn) batchScheduleFn.call(settings.owner, send);
      else if (dispatch === 'auto') afterPromiseJobs(send);
      else if (dispatch !== 'manual') delay(batch, settings, dispatch.windowMs, send);
    }
    const isFull = batch.entries.length >= settings.maxBatchSize;
    if (dispatch === 'manual' ? settings.batch === false : dispatch !== 'auto' && isFull) send();
  }

  #send(batch: LoaderBatch): void {
    if (!this.#take(batch)) return;
    const { settings } = this;
    this.lastDispatchTime = settings.clock();
    this.joins?.forEach((sent) => sent.push(batch));
    const isPlain = !settings.options && settings.source === listSource;
    if (isPlain && settings.instrumentations.length === 0) call(batch, settings);
    else sendBatch(batch, settings);
  }

  /** Closes a batch that waits, and tells whether it has keys to send. */
  #take(batch: LoaderBatch): boolean {
    if (!batch.isWaiting) return false;
    batch.isWaiting = false;
    this.depth -= batch.entries.length;
    if (batch.entries.length === 0) this.#end(batch);
    return batch.entries.length > 0;
  }

  #abandon(batch: LoaderBatch, reason: unknown): void {
    this.#take(batch);
    batch.abandon(reason);
  }

  #settle(batch: LoaderBatch, load: Load, outcome: unknown): void {
    if (batch.isOver) this.#end(batch);
    else if (batch.hits) releaseHits(batch);

    const { cacheErrors } = this.settings;
    const value = unwrap(outcome);
    if (isFailure(outcome)) {
      if (outcome instanceof BatchFailure || !cacheErrors) this.#evict(batch, load);
      if (!cacheErrors) load.promise.catch(ignore);
      load.reject(value);
    } else {
      load.resolve(value);
    }
    this.cache?.noteAnswer(load, batch, value);
  }

  /** It goes through the loader's `clear`, which a subclass may have overridden. */
  #evict(batch: LoaderBatch, load: Load): void {
    const { key, keyContext } = load;
    const loader = this.settings.owner as { clear(...key: unknown[]): unknown };
    this.#isEvicting = true;
    harmlessly(
      () =>
        this.cache?.isReplaced(load, batch) ||
        loader.clear(...(keyContext === undefined ? [key] : [key, keyContext])),
    );
    this.#isEvicting = false;
  }

  #end(batch: LoaderBatch): void {
    const { older, newer } = batch;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    else this.#newest = older;
    batch.stopListening?.();
    releaseHits(batch);
  }
}

export function promisesOf({ entries }: Batch<Load>): Promise<unknown>[] {
  return entries.map(({ promise }) => promise);
}

function releaseHits(batch: LoaderBatch): void {
  batch.hits?.forEach(([resolveHit, cached]) => resolveHit(cached));
  batch.hits = undefined;
}
