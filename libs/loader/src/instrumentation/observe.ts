import type { Try } from '../try.js';
import type { BatchObservation, Instrumentation, Observation } from './instrumentation.js';

/** Calls one hook of each instrumentation, and gives those that want to see the end. */
export function begin<O extends Observation<never>>(
  instrumentations: readonly Instrumentation[],
  callHook: (instrumentation: Instrumentation) => O | void,
): O[] {
  const observations: O[] = [];
  for (const instrumentation of instrumentations) {
    harmlessly(() => {
      const observation = callHook(instrumentation);
      if (observation) observations.push(observation);
    });
  }
  return observations;
}

export function complete<Result>(
  observations: readonly Observation<Result>[],
  result: Try<Result>,
): void {
  for (const observation of observations) harmlessly(() => observation.onCompleted?.(result));
}

/** Runs `start` inside every `around`, the first outermost, and once whatever they do. */
export function within(observations: readonly BatchObservation[], start: () => void): void {
  const [outermost, ...inner] = observations;
  if (!outermost) return start();

  let hasStarted = false;
  const proceed = (): void => {
    if (hasStarted) return;
    hasStarted = true;
    within(inner, start);
  };
  harmlessly(() => outermost.around?.(proceed));
  proceed();
}

/** For code that only watches: a fault in it must not fail or hang a load. */
export function harmlessly(watch: () => void): void {
  try {
    watch();
  } catch (error) {
    console.error('A hook that watches a loader threw an error.', error);
  }
}
