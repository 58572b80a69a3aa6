import type { LoadEvent } from '../instrumentation/load-event.js';
import { ignore } from '../promises.js';
import type { Fields } from './fields.js';
import { BatchFailure } from './outcome.js';

/** One key of a batch. */
export interface Entry {
  readonly key: unknown;
  readonly keyContext: unknown;
  readonly cacheKey: unknown;
  /** In a batch that `relay` made, the entry that this one stands for. */
  readonly parent?: Entry;
  isAnswered?: boolean;
  outcome?: unknown;
}

type OnAnswer<E> = (entry: E, outcome: unknown) => void;

/** Keys that wait for their outcomes. It is over once each has one, whether good or bad. */
export class Batch<E extends Entry = Entry> {
  entries: E[] = [];
  /** With `selectFields`, the union of what its loads need. */
  fields: Fields;
  /** With instrumentation, the loads that wait for it. */
  loads: LoadEvent[] | undefined;
  /** It has not left its loader yet. */
  isWaiting = true;
  isOver = false;
  /** Why it was given up, if it was. */
  abandonment: BatchFailure | undefined;

  readonly #onAnswer: OnAnswer<Entry>;
  #answerCount = 0;
  #endListeners: (() => void)[] | undefined;

  constructor(onAnswer: OnAnswer<E>) {
    this.#onAnswer = onAnswer as OnAnswer<Entry>;
  }

  /** A key keeps its first outcome. */
  answer(entry: E, outcome: unknown): void {
    // Nobody is left to hear of a promise that comes too late.
    if (entry.isAnswered) return void (outcome instanceof Promise && outcome.catch(ignore));
    entry.isAnswered = true;
    entry.outcome = outcome;
    if (++this.#answerCount === this.entries.length) {
      this.isOver = true;
      this.#endListeners?.forEach((listener) => listener());
    }
    this.#onAnswer(entry, outcome);
  }

  /** Fails the keys that have no outcome yet. */
  fail(error: unknown): void {
    const failure = new BatchFailure(error);
    for (const entry of this.entries) this.answer(entry, failure);
  }

  /** Fails the batch, and stops the work that is being done for it. */
  abandon(reason: unknown): void {
    if (this.isOver) return;
    this.abandonment = new BatchFailure(reason);
    this.fail(reason);
  }

  /** The latest listener hears first, and all hear before the last outcome is passed on. */
  onEnd(listener: () => void): void {
    if (this.isOver) listener();
    else (this.#endListeners ??= []).unshift(listener);
  }

  /** A batch that fetches some keys, by default the unanswered, and is abandoned with this one. */
  relay(
    entries: readonly E[] = this.entries.filter(({ isAnswered }) => !isAnswered),
    onAnswer: OnAnswer<E> = (entry, outcome) => this.answer(entry, outcome),
  ): Batch {
    const relay = new Batch(({ parent }, outcome) => onAnswer(parent as E, outcome));
    relay.entries = entries.map((parent) => {
      const { key, keyContext, cacheKey } = parent;
      return { key, keyContext, cacheKey, parent, isAnswered: false, outcome: undefined };
    });
    relay.fields = this.fields;
    relay.loads = this.loads;
    this.onEnd(() => relay.abandon(this.abandonment?.error));
    return relay;
  }
}

export function keysOf({ entries }: Batch): unknown[] {
  return entries.map(({ key }) => key);
}

export function keyContextsOf({ entries }: Batch): unknown[] {
  return entries.map(({ keyContext }) => keyContext);
}
