import type { BatchEnvironment } from '../batches/environment.js';
import type { Named } from '../options/mistakes.js';
import { required, type Rule } from '../options/rules.js';
import type { Try } from '../try.js';
import type { LoadEvent } from './load-event.js';

export interface DispatchEvent {
  readonly loader: Named;
  readonly keys: readonly unknown[];
}

export interface BatchEvent extends DispatchEvent {
  readonly env: BatchEnvironment<unknown>;
  /** The loads that wait for this call: the very objects that `beginLoad` was given. */
  readonly loads: readonly LoadEvent[];
}

export interface Observation<Result = unknown> {
  /** The step has been set going. This always comes before `onCompleted`. */
  onDispatched?(): void;
  onCompleted?(result: Try<Result>): void;
}

export interface BatchObservation extends Observation<ArrayLike<unknown>> {
  /** Must call `start` at once. The batch function runs inside it, and so in its context. */
  around?(start: () => void): void;
}

/** Watches loaders. A hook that throws is logged, and fails no load. */
export interface Instrumentation {
  /** Runs inside each call of `load`. */
  beginLoad?(event: LoadEvent): Observation | void;
  /** Runs when a batch leaves, before the value cache is read. */
  beginDispatch?(event: DispatchEvent): Observation<ArrayLike<unknown>> | void;
  /** Runs before each call of the batch function. */
  beginBatchLoader?(event: BatchEvent): BatchObservation | void;
}

const HOOKS = ['beginLoad', 'beginDispatch', 'beginBatchLoader'] as const;

const anInstrumentation: Rule = {
  expected: `an object with some of the methods ${HOOKS.join(', ')}`,
  accepts: (value) =>
    typeof value === 'object' &&
    value !== null &&
    HOOKS.every((hook) => ['function', 'undefined'].includes(typeof Reflect.get(value, hook))),
};

export function listInstrumentation(
  owner: Named,
  option: Instrumentation | readonly Instrumentation[] | undefined,
): readonly Instrumentation[] {
  const list = option === undefined ? [] : [option].flat();
  return list.map((each) => required(owner, 'instrumentation', each, anInstrumentation));
}

/** Gives a list in the form of the option: nothing, one instrumentation, or several. */
export function toInstrumentationOption(
  list: readonly Instrumentation[],
): Instrumentation | readonly Instrumentation[] | undefined {
  return list.length > 1 ? list : list[0];
}
