import { Batch } from '../batches/batch.js';
import { delay } from '../batches/call.js';
import { Environment } from '../batches/environment.js';
import { uniteFields } from '../batches/fields.js';
import { BatchFailure, isFailure, isPlainValue, unwrap } from '../batches/outcome.js';
import { sendBatch } from '../batches/stages.js';
import { cacheKeyOf, type Settings } from '../options/settings.js';
import { ignore, rejectWith } from '../promises.js';
import { listSource } from '../sources/promised-sources.js';
import { afterPromiseJobs } from '../time.js';
import { type Cache, evict, getCached, originsOf } from './cache.js';
import { onAbort } from './on-abort.js';
import {
  type Load,
  type OpenBatch,
  openBatches,
  promisesOf,
  releaseHits,
  type Settle,
} from './open-batch.js';
import type { Origins } from './origins.js';
import { recordLoad } from './record-load.js';
import { fieldsToFetch } from './select-fields.js';

/** The way of a load: `load` puts it in a batch, `#send` sends that, and `#settle` ends it. */
export class Batcher implements Cache {
  readonly cacheMap: Settings['cacheMap'];
  origins: Origins | undefined;
  newest: OpenBatch | undefined;
  /** The number of keys that have not left yet. */
  depth = 0;
  lastDispatchTime: number;
  /** For each `dispatchAndJoin` that is under way, the batches that have left since it began. */
  joins: Set<OpenBatch[]> | undefined;
  #closedWith: Error | undefined;

  constructor(readonly settings: Settings) {
    const { cache, cacheMap, selectFields, clock } = settings;
    if (cache !== false) this.cacheMap = cacheMap === undefined ? new Map() : cacheMap || undefined;
    if (cacheMap || selectFields) originsOf(this);
    this.lastDispatchTime = clock();
  }

  load(key: unknown, keyContext: unknown): Promise<unknown> {
    const { settings } = this;
    if (key == null || !settings.isPlain) return this.#loadWithFeatures(key, keyContext);
    const cacheKey =
      settings.cacheKeyFn && this.cacheMap ? cacheKeyOf(settings, key, keyContext) : key;
    const open = this.#currentBatch();
    const promise = this.#add(open, key, keyContext, cacheKey, getCached(this, cacheKey));
    // Last, so that a batch which leaves at once has this key.
    if (!open.isScheduled) this.#schedule(open);
    return promise;
  }

  /** Sends all that waits, and gives its loads. */
  sendAll(): Promise<unknown>[] {
    const waiting = openBatches(this.newest).filter(({ batch }) => batch.isWaiting);
    this.lastDispatchTime = this.settings.clock();
    for (const open of waiting) this.#send(open);
    return waiting.flatMap(promisesOf);
  }

  close(reason: Error): void {
    this.#closedWith ??= reason;
    this.settings.isPlain = false;
    for (const open of openBatches(this.newest)) this.#abandon(open, reason);
  }

  /** The same steps as in `load`, with those of the features between them. */
  #loadWithFeatures(key: unknown, keyContext: unknown): Promise<unknown> {
    const { settings } = this;
    const { owner, signal, dispatch, selectFields } = settings;
    if (this.#closedWith || signal?.aborted) return rejectWith(this.#closedWith ?? signal?.reason);
    if (key == null) {
      throw new TypeError(
        `The loader.load() function must be called with a value, but got: ${key}.`,
      );
    }

    const isCompared =
      this.cacheMap || settings.dedupe || settings.valueCache || settings.source.isKeyed;
    const cacheKey = isCompared ? cacheKeyOf(settings, key, keyContext) : key;
    const found = getCached(this, cacheKey);
    const needsOrigin = found && (selectFields || settings.instrumentations.length > 0);
    const origin = needsOrigin ? originsOf(this).of(found, cacheKey) : undefined;
    const fields = !!selectFields && fieldsToFetch(owner, keyContext, origin);
    const cached = fields === false ? found : undefined;
    const event = { loader: owner, key, keyContext, isCacheHit: !!cached };
    // In these modes a hit that waited for a batch would wait long.
    if (cached && dispatch !== 'auto') return recordLoad(settings, event, cached, origin);

    const open = this.#currentBatch();
    const { batch } = open;
    const promise = this.#add(open, key, keyContext, cacheKey, cached);
    if (fields !== false) batch.fields = uniteFields(batch.fields, fields);
    void recordLoad(settings, event, promise, cached ? origin : batch);
    if (!open.isScheduled) this.#schedule(open);
    const leavesWhenFull = dispatch === 'manual' ? settings.batch === false : dispatch !== 'auto';
    if (leavesWhenFull && this.#isFull(open)) this.#send(open);
    return promise;
  }

  #currentBatch(): OpenBatch {
    const older = this.newest;
    return older?.batch.isWaiting && !this.#isFull(older) ? older : this.#openBatch(older);
  }

  #isFull({ batch }: OpenBatch): boolean {
    const { maxBatchSize } = this.settings;
    return maxBatchSize !== undefined && batch.entries.length >= maxBatchSize;
  }

  #openBatch(older: OpenBatch | undefined): OpenBatch {
    const batch = new Batch<Load>((load, outcome) => this.#settle(open, load, outcome));
    const open: OpenBatch = {
      batch,
      isScheduled: false,
      hits: undefined,
      stopListening: undefined,
      older,
      newer: undefined,
    };
    if (this.settings.selectFields) batch.fields = [];
    if (older) older.newer = open;
    return (this.newest = open);
  }

  #add(
    open: OpenBatch,
    key: unknown,
    keyContext: unknown,
    cacheKey: unknown,
    cached: unknown,
  ): Promise<unknown> {
    let resolve!: Settle, reject!: Settle;
    const promise = new Promise((onValue, onError) => {
      resolve = onValue;
      reject = onError;
    });
    if (cached) {
      // A hit waits too, so that what follows from hits and from misses is batched together.
      (open.hits ??= []).push(resolve, cached);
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
      this.cacheMap?.set(cacheKey, promise);
      this.origins?.noteLoad(load, open.batch);
      open.batch.entries.push(load);
      this.depth += 1;
    }
    return promise;
  }

  #schedule(open: OpenBatch): void {
    const { settings } = this;
    const { batchScheduleFn, dispatch, signal } = settings;
    const send = (): void => this.#send(open);
    open.isScheduled = true;
    // An idle loader does not listen, so a long-lived signal does not keep it alive.
    if (signal) open.stopListening = onAbort(signal, () => this.#abandon(open, signal.reason));
    if (this.joins?.size) afterPromiseJobs(send);
    else if (batchScheduleFn) batchScheduleFn.call(settings.owner, send);
    else if (dispatch === 'auto') afterPromiseJobs(send);
    else if (dispatch !== 'manual') delay(open.batch, settings, dispatch.windowMs, send);
  }

  #send(open: OpenBatch): void {
    if (!this.#take(open)) return;
    const { settings } = this;
    const { batch } = open;
    this.lastDispatchTime = settings.clock();
    this.joins?.forEach((sent) => sent.push(open));
    if (settings.isPlain) listSource.fetch(batch, settings, new Environment(batch));
    else sendBatch(batch, settings);
  }

  /** Closes a batch that waits, and tells whether it has keys to send. */
  #take(open: OpenBatch): boolean {
    const { batch } = open;
    if (!batch.isWaiting) return false;
    batch.isWaiting = false;
    this.depth -= batch.entries.length;
    if (batch.entries.length === 0) this.#end(open);
    return batch.entries.length > 0;
  }

  #abandon(open: OpenBatch, reason: unknown): void {
    this.#take(open);
    open.batch.abandon(reason);
  }

  #settle(open: OpenBatch, load: Load, outcome: unknown): void {
    const { batch } = open;
    if (batch.isOver) this.#end(open);
    else if (open.hits) releaseHits(open);
    if (!this.origins && isPlainValue(outcome)) return load.resolve(outcome);

    const { cacheErrors } = this.settings;
    const value = unwrap(outcome);
    if (isFailure(outcome)) {
      if (outcome instanceof BatchFailure || !cacheErrors) evict(this, load, batch);
      if (!cacheErrors) load.promise.catch(ignore);
      load.reject(value);
    } else {
      load.resolve(value);
    }
    (value instanceof Promise ? originsOf(this) : this.origins)?.noteAnswer(load, batch, value);
  }

  #end(open: OpenBatch): void {
    const { older, newer } = open;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    else this.newest = older;
    open.stopListening?.();
    releaseHits(open);
  }
}
