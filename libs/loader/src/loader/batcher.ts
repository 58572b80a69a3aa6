import { delay } from '../batches/call.js';
import { Environment } from '../batches/environment.js';
import { uniteFields } from '../batches/fields.js';
import { BatchFailure, isFailure, isPlainValue, unwrap } from '../batches/outcome.js';
import { sendBatch } from '../batches/stages.js';
import { harmlessly } from '../instrumentation/observe.js';
import { cacheKeyOf, type Settings } from '../options/settings.js';
import { ignore, rejectWith } from '../promises.js';
import { listSource } from '../sources/promised-sources.js';
import { afterPromiseJobs } from '../time.js';
import { removeValue } from '../value-cache/operations.js';
import { type Load, OpenBatch, type Settle } from './open-batch.js';
import { onAbort } from './on-abort.js';
import { PromiseCache } from './promise-cache.js';
import { recordLoad } from './record-load.js';
import { lookUp } from './look-up.js';

/** The way of a load: `load` puts it in a batch, `#send` sends that, and `#settle` ends it. */
export class Batcher {
  readonly cache: PromiseCache | undefined;
  /** The number of keys that have not left yet. */
  depth = 0;
  lastDispatchTime: number;
  newest: OpenBatch | undefined;
  /** For each `dispatchAndJoin` that is under way, the batches that have left since it began. */
  joins: Set<OpenBatch[]> | undefined;

  #closedWith: Error | undefined;
  #isEvicting = false;

  constructor(readonly settings: Settings) {
    const { cache, cacheMap = true, clock } = settings;
    if (cache !== false && cacheMap) this.cache = new PromiseCache(settings);
    this.lastDispatchTime = clock();
  }

  load(key: unknown, keyContext: unknown): Promise<unknown> {
    const { settings, cache } = this;
    if (key == null || this.#closedWith || settings.signal?.aborted) return this.#refuse(key);
    if (!settings.isPlain) return this.#loadWithFeatures(key, keyContext);

    const cacheKey = cache ? cacheKeyOf(settings, key, keyContext) : key;
    const cached = cache?.get(cacheKey);
    const open = this.#currentBatch();
    const promise = cached ? open.addHit(cached) : this.#add(open, key, keyContext, cacheKey);
    // Last, so that a batch which leaves at once has this key.
    if (!open.isScheduled) this.#schedule(open);
    return promise;
  }

  #loadWithFeatures(key: unknown, keyContext: unknown): Promise<unknown> {
    const { settings, cache } = this;
    const { dispatch } = settings;
    const needsCacheKey =
      cache || settings.dedupe || settings.valueCache || settings.source.isKeyed;
    const cacheKey = needsCacheKey ? cacheKeyOf(settings, key, keyContext) : key;
    const { cached, fields, origin } = lookUp(
      settings,
      settings.instrumentations.length > 0 ? this.notedCache() : cache,
      cacheKey,
      keyContext,
    );
    const event = { loader: settings.owner, key, keyContext, isCacheHit: !!cached };
    // In these modes a hit that waited for a batch would wait long.
    if (cached && dispatch !== 'auto') return recordLoad(settings, event, cached, origin);

    const open = this.#currentBatch();
    const promise = cached ? open.addHit(cached) : this.#add(open, key, keyContext, cacheKey);
    if (!cached) open.batch.fields &&= uniteFields(open.batch.fields, fields);
    void recordLoad(settings, event, promise, cached ? origin : open.batch);
    if (!open.isScheduled) this.#schedule(open);
    if (
      dispatch === 'manual'
        ? settings.batch === false
        : dispatch !== 'auto' && isFull(open, settings)
    )
      this.#send(open);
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
    const waiting = this.openBatches().filter(({ batch }) => batch.isWaiting);
    this.lastDispatchTime = this.settings.clock();
    for (const open of waiting) this.#send(open);
    return waiting.flatMap((open) => open.promises());
  }

  close(reason: Error): void {
    this.#closedWith ??= reason;
    for (const open of this.openBatches()) this.#abandon(open, reason);
  }

  /** The batches that wait or are under way, oldest first. */
  openBatches(): OpenBatch[] {
    const batches = [];
    for (let open = this.newest; open; open = open.older) batches.push(open);
    return batches.reverse();
  }

  /** The cache, once it knows the origin of each of its promises. */
  notedCache(): PromiseCache | undefined {
    if (this.cache?.isNoting === false)
      this.cache.startNoting(this.openBatches().map(({ batch }) => batch));
    return this.cache;
  }

  #refuse(key: unknown): Promise<never> {
    const { signal } = this.settings;
    if (this.#closedWith || signal?.aborted) return rejectWith(this.#closedWith ?? signal?.reason);
    throw new TypeError(
      `The loader.load() function must be called with a value, but got: ${String(key)}.`,
    );
  }

  #currentBatch(): OpenBatch {
    const { newest } = this;
    const hasRoom = newest?.batch.isWaiting && !isFull(newest, this.settings);
    return hasRoom ? newest : this.#openBatch();
  }

  #openBatch(): OpenBatch {
    const open: OpenBatch = new OpenBatch((load, outcome) => this.#settle(open, load, outcome));
    if (this.settings.selectFields) open.batch.fields = [];
    open.older = this.newest;
    if (open.older) open.older.newer = open;
    return (this.newest = open);
  }

  #add(open: OpenBatch, key: unknown, keyContext: unknown, cacheKey: unknown): Promise<unknown> {
    let resolve!: Settle, reject!: Settle;
    const promise = new Promise((onValue, onError) => {
      resolve = onValue;
      reject = onError;
    });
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
    this.cache?.set(load, open.batch);
    open.batch.entries.push(load);
    this.depth += 1;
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
    this.lastDispatchTime = settings.clock();
    this.joins?.forEach((sent) => sent.push(open));
    if (settings.isPlain) listSource.fetch(open.batch, settings, new Environment(open.batch));
    else sendBatch(open.batch, settings);
  }

  /** Closes a batch that waits, and tells whether it has keys to send. */
  #take(open: OpenBatch): boolean {
    if (!open.batch.isWaiting) return false;
    open.batch.isWaiting = false;
    this.depth -= open.batch.entries.length;
    if (open.batch.entries.length === 0) this.#end(open);
    return open.batch.entries.length > 0;
  }

  #abandon(open: OpenBatch, reason: unknown): void {
    this.#take(open);
    open.batch.abandon(reason);
  }

  #settle(open: OpenBatch, load: Load, outcome: unknown): void {
    if (open.batch.isOver) this.#end(open);
    else if (open.hits) open.releaseHits();

    if (isPlainValue(outcome) && !this.cache?.isNoting) load.resolve(outcome);
    else this.#settleWithCare(open, load, outcome);
  }

  #settleWithCare(open: OpenBatch, load: Load, outcome: unknown): void {
    const { cacheErrors } = this.settings;
    const value = unwrap(outcome);
    if (isFailure(outcome)) {
      if (outcome instanceof BatchFailure || !cacheErrors) this.#evict(open, load);
      if (!cacheErrors) load.promise.catch(ignore);
      load.reject(value);
    } else {
      load.resolve(value);
    }
    this.cache?.noteAnswer(load, open.batch, value);
  }

  /** It goes through the loader's `clear`, which a subclass may have overridden. */
  #evict(open: OpenBatch, load: Load): void {
    const { key, keyContext } = load;
    const loader = this.settings.owner as { clear(...key: unknown[]): unknown };
    this.#isEvicting = true;
    harmlessly(
      () =>
        this.cache?.isReplaced(load, open.batch) ||
        loader.clear(...(keyContext === undefined ? [key] : [key, keyContext])),
    );
    this.#isEvicting = false;
  }

  #end(open: OpenBatch): void {
    const { older, newer } = open;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    else this.newest = older;
    open.stopListening?.();
    open.releaseHits();
  }
}

function isFull({ batch }: OpenBatch, { maxBatchSize }: Settings): boolean {
  return maxBatchSize !== undefined && batch.entries.length >= maxBatchSize;
}
