import { Failure, Success, type Try } from '../try.js';

/** What a batch function gives for one key. */
export type Outcome<V> = V | Error | Try<V>;

export function isFailure(outcome: unknown): boolean {
  return outcome instanceof Error || outcome instanceof Failure;
}

/** The value of an outcome that is not a failure. */
export function valueOf(outcome: unknown): unknown {
  return outcome instanceof Success ? outcome.value : outcome;
}

/** The outcome that loads as this value, even if the value looks like a failure or a `Try`. */
export function outcomeOf(value: unknown): unknown {
  return isFailure(value) || value instanceof Success ? new Success(value) : value;
}
