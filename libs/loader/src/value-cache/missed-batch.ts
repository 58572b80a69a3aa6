import { Batch } from '../batches/batch.js';
import { isFailure, valueOf } from '../batches/outcome.js';
import type { Selection } from '../batches/selection.js';
import type { LoadEvent } from '../instrumentation/instrumentation.js';
import type { Settings } from '../options/settings.js';
import { ignore, isThenable } from '../promises.js';
import type { CacheVisit } from './cache-visit.js';
import { toSelectedValue } from './selected-value.js';
import type { Entry } from './value-cache.js';

interface Misses<K> {
  readonly batch: Batch<K>;
  /** In step with that batch's keys. The hits are there already. */
  readonly outcomes: unknown[];
  /** Where the misses stand in that batch. */
  readonly missing: readonly number[];
  readonly selection: Selection | undefined;
  readonly visit: CacheVisit<K>;
  readonly settings: Settings<K>;
}

/** The keys of a batch that the value cache lacks. It stores their values on the way back. */
export class MissedBatch<K> extends Batch<K> {
  readonly keys: readonly K[];
  readonly keyContexts: readonly unknown[] | undefined;
  readonly selection: Selection | undefined;
  readonly loads: readonly LoadEvent[] | undefined;

  readonly #misses: Misses<K>;
  readonly #arrived = new Set<number>();
  #unwritten: Entry<unknown, unknown>[] = [];
  /** Values that the batch function gave as promises, and answers that wait for their write. */
  readonly #lateValues: Promise<unknown>[] = [];
  readonly #lateAnswers: Promise<unknown>[] = [];

  constructor(misses: Misses<K>) {
    super();
    const { batch, missing, selection } = misses;
    this.keys = missing.map((index) => batch.keys[index] as K);
    this.keyContexts = batch.keyContexts && missing.map((index) => batch.keyContexts?.[index]);
    this.selection = selection;
    this.loads = batch.loads;
    this.#misses = misses;
    batch.successor = this;
  }

  protected onAnswer(position: number, outcome: unknown): void {
    const { batch, missing, outcomes, settings } = this.#misses;
    const index = missing[position] as number;
    this.#accept(index, outcome);
    const answer = (): void => batch.answer(index, outcomes[index]);
    if (settings.completeValueAfterCacheSet) this.#lateAnswers.push(this.#write().then(answer));
    else answer();
  }

  protected onFinish(fetched: ArrayLike<unknown>): void {
    const { batch, missing, outcomes } = this.#misses;
    missing.forEach((index, position) => this.#accept(index, fetched[position]));
    this.#end(() => batch.finish(outcomes));
  }

  protected onFail(error: unknown): void {
    this.#end(() => this.#misses.batch.fail(error));
  }

  #accept(index: number, outcome: unknown): void {
    if (this.#arrived.has(index)) return;
    this.#arrived.add(index);
    const value = valueOf(outcome);
    if (isThenable(value)) {
      const promise = Promise.resolve(value);
      this.#misses.outcomes[index] = promise;
      this.#lateValues.push(promise.then((late) => this.#keep(index, late), ignore));
    } else {
      this.#misses.outcomes[index] = outcome;
      if (!isFailure(outcome)) this.#keep(index, value);
    }
  }

  #keep(index: number, value: unknown): void {
    if (value === undefined) return;
    const stored = this.selection ? toSelectedValue(value, this.selection) : value;
    this.#unwritten.push([this.#misses.visit.cacheKeys[index], stored]);
  }

  #write(): Promise<void> {
    const entries = this.#unwritten;
    this.#unwritten = [];
    return new Promise((resolve) => this.#misses.visit.write(entries, resolve));
  }

  #end(settle: () => void): void {
    const written = this.#writeTheRest();
    if (this.#misses.settings.completeValueAfterCacheSet) void written.then(settle);
    else settle();
  }

  async #writeTheRest(): Promise<void> {
    if (this.#lateValues.length > 0) await Promise.all(this.#lateValues);
    const written = this.#write();
    this.#misses.visit.end();
    await Promise.all([written, ...this.#lateAnswers]);
  }
}
