import { isThenable } from '../promises.js';
import { Failure, Success, Try } from '../try.js';

/** What a batch function gives for one key. */
export type Outcome<V> = V | Error | Try<V>;

/** The outcome of each key whose call failed as a whole. Unlike a key's own error, it is not cached. */
export class BatchFailure extends Failure {}

export function isFailure(outcome: unknown): outcome is Error | Failure {
  return outcome instanceof Error || outcome instanceof Failure;
}

/** Whether a load resolves with this outcome as it is, and at once. Most do. */
export function isPlainValue(outcome: unknown): boolean {
  if (typeof outcome !== 'object' && typeof outcome !== 'function') return true;
  return !(outcome instanceof Error || outcome instanceof Try || isThenable(outcome));
}

/** The value or the error that an outcome stands for. */
export function unwrap(outcome: unknown): unknown {
  return outcome instanceof Try ? outcome.orElseGet((error) => error) : outcome;
}

/** The outcome that loads as this value, even if the value looks like a failure or a `Try`. */
export function outcomeOf(value: unknown): unknown {
  return value instanceof Error || value instanceof Try ? new Success(value) : value;
}
