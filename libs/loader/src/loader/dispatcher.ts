import type { Batch } from '../batches/batch.js';
import { Call } from '../batches/call.js';
import { MergedBatch } from '../batches/merged-batch.js';
import { Slots } from '../batches/slots.js';
import { begin } from '../instrumentation/observe.js';
import type { Settings } from '../options/settings.js';
import type { Source } from '../sources/source.js';
import { afterPromiseJobs } from '../time.js';
import { readThrough } from '../value-cache/read-through.js';
import type { Handover } from './handover.js';
import type { LoaderBatch } from './loader-batch.js';
import { onAbort } from './on-abort.js';
import type { OpenBatches } from './open-batches.js';

type Load = Promise<unknown>;

/** Decides when a loader's batches leave, and sends them on their way to the batch function. */
export class Dispatcher<K> {
  /** The number of keys that have not left yet. */
  depth = 0;
  lastDispatchTime: number;

  readonly #source: Source<K>;
  readonly #settings: Settings<K>;
  readonly #batches: OpenBatches<K>;
  /** The batch whose keys the base class is handing out. */
  #leaving: LoaderBatch<K> | undefined;
  #slots: Slots | undefined;
  /** For each `join` that is under way, the loads that have left since it began. */
  #joins: Set<Load[]> | undefined;

  constructor(source: Source<K>, settings: Settings<K>, batches: OpenBatches<K>) {
    this.#source = source;
    this.#settings = settings;
    this.#batches = batches;
    this.lastDispatchTime = settings.clock();
  }

  /** Runs after each load, not during it, so a batch that leaves at once has that load's key. */
  schedule(batch: LoaderBatch<K>): void {
    if (batch.stage === 'new') this.#scheduleNew(batch);
    if (batch.timer !== undefined && batch.promises.length >= this.#settings.maxBatchSize) {
      this.#send(batch);
    }
  }

  /** The base class's batch function. */
  receive(keys: readonly K[]): Handover<ArrayLike<unknown>> {
    return (this.#leaving as LoaderBatch<K>).receive(keys);
  }

  /** Sends all that waits, and gives its loads. */
  sendAll(): Load[] {
    this.lastDispatchTime = this.#settings.clock();
    const waiting = this.#batches.list().filter((batch) => batch.stage !== 'taken');
    for (const batch of waiting) this.#send(batch);
    return waiting.flatMap((batch) => batch.promises);
  }

  /** Sends all that waits and all that follows from it, and gives those loads once settled. */
  async join(): Promise<Load[]> {
    const sent: Load[] = [];
    const joins = (this.#joins ??= new Set()).add(sent);
    let unanswered = this.#batches.unansweredLoads();
    void this.sendAll();
    do {
      await Promise.allSettled(unanswered);
      await new Promise<void>(afterPromiseJobs);
      unanswered = this.#batches.unansweredLoads();
    } while (unanswered.length > 0);
    joins.delete(sent);
    return sent;
  }

  abandonAll(reason: unknown): void {
    // Newest first, or each end of a call would start the next that waits for its slot.
    for (const batch of this.#batches.list().reverse()) {
      if (batch.stage !== 'taken') this.#take(batch);
      batch.abandon(reason);
    }
  }

  #scheduleNew(batch: LoaderBatch<K>): void {
    const { batchScheduleFn, dispatch, timers, signal, owner } = this.#settings;
    const send = (): void => this.#send(batch);
    batch.stage = 'scheduled';
    if (signal) this.#listenWhileBusy(signal);

    if (this.#joins?.size) afterPromiseJobs(send);
    else if (batchScheduleFn) batchScheduleFn.call(owner, send);
    else if (dispatch === 'auto') afterPromiseJobs(send);
    else if (dispatch !== 'manual')
      batch.timer = timers.setTimeout(send, dispatch.windowMs) ?? null;
  }

  /** An idle loader does not listen, so a long-lived signal does not keep it alive. */
  #listenWhileBusy(signal: AbortSignal): void {
    if (this.#batches.onEmpty) return;
    const stop = onAbort(signal, () => this.abandonAll(signal.reason));
    // Assigned straight to a property, V8 would make it in the old generation, and from there it
    // would keep the whole loader alive through every minor collection.
    const onEmpty = (): void => {
      this.#batches.onEmpty = undefined;
      stop();
    };
    this.#batches.onEmpty = onEmpty;
  }

  #take(batch: LoaderBatch<K>): void {
    if (batch.timer !== undefined) this.#settings.timers.clearTimeout(batch.timer);
    batch.timer = undefined;
    this.depth -= batch.promises.length;
    this.#leaving = batch;
    batch.take();
    this.#leaving = undefined;
  }

  #send(batch: LoaderBatch<K>): void {
    if (batch.stage === 'taken') return;
    this.#take(batch);
    if (batch.keys.length === 0) return this.#batches.remove(batch);

    const { clock, instrumentations, owner } = this.#settings;
    this.lastDispatchTime = clock();
    this.#joins?.forEach((sent) => batch.promises.forEach((load) => sent.push(load)));
    if (instrumentations.length > 0) {
      const event = { loader: owner, keys: batch.keys };
      batch.observations = begin(instrumentations, (each) => each.beginDispatch?.(event));
    }
    try {
      this.#resolve(this.#withoutDuplicates(batch));
    } catch (error) {
      batch.abandon(error);
    }
  }

  #withoutDuplicates(batch: Batch<K>): Batch<K> {
    const { dedupe, cacheKeyFn } = this.#settings;
    const mustMerge = (dedupe || this.#source.needsDistinctKeys) && batch.keys.length > 1;
    return mustMerge ? new MergedBatch(cacheKeyFn).add(batch) : batch;
  }

  #resolve(batch: Batch<K>): void {
    const { valueCache } = this.#settings;
    if (valueCache) readThrough(valueCache, batch, this.#settings, (misses) => this.#call(misses));
    else this.#call(batch);
  }

  #call(batch: Batch<K>): void {
    const { maxConcurrency } = this.#settings;
    if (maxConcurrency === Infinity) return new Call(batch, this.#source, this.#settings).start();

    this.#slots ??= new Slots(maxConcurrency);
    this.#slots.run((release) => new Call(batch, this.#source, this.#settings, release).start());
  }
}
