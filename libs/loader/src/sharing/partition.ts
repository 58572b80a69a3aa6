import type { Batch } from '../batches/batch.js';
import { Call } from '../batches/call.js';
import { MergedBatch } from '../batches/merged-batch.js';
import { Slots } from '../batches/slots.js';
import { afterPendingInput } from '../time.js';
import type { Pool } from './pool.js';

/** The batches of the requests that may share calls. */
export class Partition<K> {
  readonly #pool: Pool<K>;
  readonly #key: unknown;
  readonly #slots: Slots;
  /** The batch that takes new members. It stops doing so before its call is made. */
  #open: SharedBatch<K> | undefined;
  #unfinished = 0;

  constructor(pool: Pool<K>, key: unknown) {
    this.#pool = pool;
    this.#key = key;
    this.#slots = new Slots(pool.settings.maxConcurrency);
  }

  join(member: Batch<K>): void {
    const { maxBatchSize } = this.#pool.settings;
    const open = this.#open;
    if (open && !open.isOver && open.hasRoomFor(member, maxBatchSize)) {
      open.add(member);
    } else {
      const batch = (this.#open = this.#startBatch(member));
      if (open?.timer !== undefined) this.send(open);
      this.#schedule(batch);
    }
    const batch = this.#open;
    if (batch?.timer !== undefined && batch.keys.length >= maxBatchSize) this.send(batch);
  }

  send(batch: SharedBatch<K>): void {
    const { source, settings } = this.#pool;
    if (batch.isSent) return;
    batch.isSent = true;
    if (batch.timer !== undefined) settings.timers.clearTimeout(batch.timer);

    this.#slots.run((release) => {
      if (this.#open === batch) this.#open = undefined;
      const onEnd = (): void => {
        if (--this.#unfinished === 0) this.#pool.forget(this.#key);
        release();
      };
      new Call(batch, source, settings, onEnd).start(this.#key);
    });
  }

  /** Gives each member that still waits a call of its own, if that is wanted after this error. */
  retryAlone(members: readonly Batch<K>[], error: unknown): boolean {
    const waiting = members.filter((member) => !member.isOver);
    if (members.length < 2 || waiting.length === 0) return false;
    if (!this.#pool.retriesAloneAfter(error)) return false;
    for (const member of waiting) this.send(this.#startBatch(member));
    return true;
  }

  #startBatch(member: Batch<K>): SharedBatch<K> {
    const batch = new SharedBatch(this, this.#pool.settings.cacheKeyFn).add(member);
    this.#unfinished += 1;
    return batch;
  }

  #schedule(batch: SharedBatch<K>): void {
    const { batchScheduleFn = afterPendingInput, dispatch, timers } = this.#pool.settings;
    const send = (): void => this.send(batch);
    if (typeof dispatch === 'string') batchScheduleFn(send);
    else batch.timer = timers.setTimeout(send, dispatch.windowMs) ?? null;
  }
}

class SharedBatch<K> extends MergedBatch<K> {
  isSent = false;
  /** Of its dispatch window. */
  timer: unknown;
  readonly #partition: Partition<K>;

  constructor(partition: Partition<K>, cacheKeyFn: (key: K) => unknown) {
    super(cacheKeyFn);
    this.#partition = partition;
  }

  protected override onFail(error: unknown): void {
    if (!this.#partition.retryAlone(this.members, error)) super.onFail(error);
    // If all its members have left before its time, sending it ends its window and calls nothing.
    this.#partition.send(this);
  }
}
