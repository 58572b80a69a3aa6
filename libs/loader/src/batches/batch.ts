import type { LoadEvent } from '../instrumentation/instrumentation.js';
import type { Selection } from './selection.js';

/**
 * Keys that wait for their outcomes.
 *
 * On its way to the batch function a batch may be wrapped by others: one that merges equal keys,
 * one that holds the value cache's misses, and at last the call. Each wrapper is the `successor`
 * of what it wraps. Outcomes travel back along that chain, and `abandon` travels forward.
 */
export abstract class Batch<K> {
  abstract readonly keys: readonly K[];
  /** In step with `keys`. It has holes, or is missing, where loads gave no context. */
  abstract readonly keyContexts: readonly unknown[] | undefined;
  /** Only with `selectFields`. */
  abstract readonly selection: Selection | undefined;
  /** Only with instrumentation. */
  abstract readonly loads: readonly LoadEvent[] | undefined;

  successor: Batch<K> | undefined;
  isOver = false;

  /** Settles one key ahead of the rest. */
  answer(index: number, outcome: unknown): void {
    if (!this.isOver) this.onAnswer(index, outcome);
  }

  /** Ends the batch with an outcome for every key. A key that was answered keeps its answer. */
  finish(outcomes: ArrayLike<unknown>): void {
    if (this.isOver) return;
    this.isOver = true;
    this.onFinish(outcomes);
  }

  /** Ends the batch, and fails the keys that have no answer yet. */
  fail(error: unknown): void {
    if (this.isOver) return;
    this.isOver = true;
    this.onFail(error);
  }

  /** Fails the batch, and stops the work that is being done for it. */
  abandon(reason: unknown): void {
    this.fail(reason);
    this.successor?.abandon(reason);
  }

  protected abstract onAnswer(index: number, outcome: unknown): void;
  protected abstract onFinish(outcomes: ArrayLike<unknown>): void;
  protected abstract onFail(error: unknown): void;
}
