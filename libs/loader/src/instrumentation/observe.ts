import { once } from '../promises.js';
import type { Try } from '../try.js';
import type { BatchObservation, Instrumentation } from './instrumentation.js';

/** Begins a step with each instrumentation, and starts it inside their `around`, the first outermost. */
export function observe<Hook extends keyof Instrumentation>(
  instrumentations: readonly Instrumentation[],
  hook: Hook,
  event: Parameters<Required<Instrumentation>[Hook]>[0],
  start: (complete: (result: Try<unknown>) => void, isWatched: boolean) => unknown,
): void {
  const observations = instrumentations.map(
    (each) => harmlessly(() => each[hook]?.(event as never)) as BatchObservation | undefined,
  );
  const dispatched = once(() => {
    for (const each of observations) harmlessly(() => each?.onDispatched?.());
  });
  const complete = (result: Try<unknown>): void => {
    dispatched();
    for (const each of observations) harmlessly(() => each?.onCompleted?.(result as Try<never>));
  };
  observations.reduceRight<() => void>(
    (inner, each) => () => {
      const proceed = once(inner);
      harmlessly(() => each?.around?.(proceed));
      proceed();
    },
    () => start(complete, observations.some(Boolean)),
  )();
  dispatched();
}

/** For code that only watches: a fault in it must not fail or hang a load. */
export function harmlessly<Result>(watch: () => Result): Result | void {
  try {
    return watch();
  } catch (error) {
    console.error('A hook that watches a loader threw an error.', error);
  }
}
