import { Batch } from '../batches/batch.js';
import { valueOf } from '../batches/outcome.js';
import type { Selection } from '../batches/selection.js';
import type { LoadEvent, Observation } from '../instrumentation/instrumentation.js';
import { complete } from '../instrumentation/observe.js';
import { rejectWith } from '../promises.js';
import { Failure, Try } from '../try.js';
import { Handover } from './handover.js';
import type { OpenBatches } from './open-batches.js';

const NO_KEYS: readonly never[] = [];

/**
 * Our side of a batch that the base class gathers.
 *
 * The base class is always given a list of the right length, with a failed batch as a list of
 * errors. Left to fail a batch itself, it would `clear` the keys: that would drop a value primed
 * since, and empty the value cache.
 */
export class LoaderBatch<K> extends Batch<K> {
  /** The base class keeps these until `take`. */
  keys: readonly K[] = NO_KEYS;
  keyContexts: unknown[] | undefined;
  selection: Selection | undefined;
  loads: LoadEvent[] | undefined;
  /** In step with `keys`. */
  readonly promises: Promise<unknown>[] = [];
  stage: 'new' | 'scheduled' | 'taken' = 'new';
  /** Of its dispatch window. */
  timer: unknown;
  observations: Observation<ArrayLike<unknown>>[] | undefined;
  /** Called just before the first load settles: with the values, if all succeed at that moment. */
  watchers: ((values: ArrayLike<unknown> | undefined) => void)[] | undefined;

  readonly #home: OpenBatches<K>;
  readonly #dispatchInBase: () => void;
  readonly #handover = new Handover<ArrayLike<unknown>>();
  /** Once keys settle one by one: how to settle each, until it has been. */
  #settlers: (((outcome: unknown) => void) | undefined)[] | undefined;

  constructor(home: OpenBatches<K>, dispatchInBase: () => void) {
    super();
    this.#home = home;
    this.#dispatchInBase = dispatchInBase;
  }

  /** Closes the batch. If it has keys, the base class passes them to `receive` right away. */
  take(): void {
    this.stage = 'taken';
    this.#dispatchInBase();
  }

  receive(keys: readonly K[]): Handover<ArrayLike<unknown>> {
    this.keys = keys;
    return this.#handover;
  }

  isAnswered(index: number): boolean {
    return this.#settlers !== undefined && this.#settlers[index] === undefined;
  }

  protected onAnswer(index: number, outcome: unknown): void {
    const settlers = (this.#settlers ??= this.#handOverPromises());
    const settle = settlers[index];
    if (!settle) return;
    settlers[index] = undefined;
    this.#home.noteAnswer(this, index);
    settle(this.#toBaseValue(outcome, index));
  }

  protected onFinish(outcomes: ArrayLike<unknown>): void {
    if (this.observations) complete(this.observations, Try.succeeded(outcomes));
    this.#settle(outcomes);
  }

  protected onFail(error: unknown): void {
    if (this.observations) complete(this.observations, Try.failed(error));
    this.#home.evictUnanswered(this);
    this.#settle(Array<unknown>(this.keys.length).fill(Try.failed(error)));
  }

  #settle(outcomes: ArrayLike<unknown>): void {
    this.#home.remove(this);
    if (this.#settlers) this.keys.forEach((_key, index) => this.onAnswer(index, outcomes[index]));
    else if (areValues(outcomes)) this.#handOver(outcomes, outcomes);
    else this.#handOver(this.keys.map((_key, at) => this.#toBaseValue(outcomes[at], at)));
  }

  #handOver(baseValues: ArrayLike<unknown>, values?: ArrayLike<unknown>): void {
    this.watchers?.forEach((watcher) => watcher(values));
    this.#handover.resolve(baseValues);
  }

  /** The base class settles a batch all at once, but a value that it gets may be a promise. */
  #handOverPromises(): ((value: unknown) => void)[] {
    const settlers: ((value: unknown) => void)[] = [];
    const promises = this.keys.map(
      () =>
        new Promise((resolve, reject) => {
          settlers.push((value) => (value instanceof Error ? reject(value) : resolve(value)));
        }),
    );
    this.#handOver(promises);
    return settlers;
  }

  #toBaseValue(outcome: unknown, index: number): unknown {
    if (outcome instanceof Promise) this.#home.follow(this, index, outcome);
    return toBaseValue(outcome);
  }
}

/** Whether each outcome is what its load resolves with. */
function areValues(outcomes: ArrayLike<unknown>): boolean {
  for (let index = 0; index < outcomes.length; index++) {
    const outcome = outcomes[index];
    if (typeof outcome === 'function') return false;
    if (typeof outcome !== 'object' || outcome === null) continue;
    if (outcome instanceof Try || outcome instanceof Error || 'then' in outcome) return false;
  }
  return true;
}

/** The base class knows no `Try`: it rejects with an `Error`, and resolves with anything else. */
export function toBaseValue(outcome: unknown): unknown {
  if (!(outcome instanceof Try)) return outcome;
  if (outcome instanceof Failure) {
    return outcome.error instanceof Error ? outcome.error : rejectWith(outcome.error);
  }
  const value = valueOf(outcome);
  return value instanceof Error ? Promise.resolve(value) : value;
}
