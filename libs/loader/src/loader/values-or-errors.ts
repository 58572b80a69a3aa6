import type { Batch } from '../batches/batch.js';
import { isFailure, isPlainValue, unwrap } from '../batches/outcome.js';
import { ignore, isThenable, RESOLVED } from '../promises.js';
import type { Load } from './open-batch.js';

/**
 * Gives each failure in place of its value, as `loadMany` does. It settles when npm `dataloader`'s
 * would: one promise job after it has heard from the last load.
 *
 * Loads that are the newest of a `batch` which settles at once need not be heard one by one. Their
 * outcomes are taken from the batch, which saves a promise and a job for each.
 */
export function valuesOrErrors<V>(
  loads: readonly Promise<V>[],
  batch?: Batch<Load>,
): Promise<(V | Error)[]> {
  return new Promise((resolve) => {
    const outcomes = new Array<V | Error>(loads.length);
    let waitingCount = 0;
    function hear(load: Promise<unknown>, index: number): void {
      const note = (outcome: unknown): void => {
        outcomes[index] = outcome as V;
        if (--waitingCount === 0) void RESOLVED.then(() => resolve(outcomes));
      };
      waitingCount += 1;
      load.then(note, note);
    }

    const lastIndex = loads.length - 1;
    if (lastIndex < 0) return resolve(outcomes);
    const entries = batch?.entries ?? [];
    const start = entries.length - loads.length;
    const isTogether =
      start >= 0 && loads.every((load, at) => load === entries[start + at]?.promise);
    if (!isTogether) return loads.forEach(hear);

    hear(loads[lastIndex] as Promise<V>, lastIndex);
    batch?.onEnd(() => {
      for (let index = 0; index < lastIndex; index++) {
        const { promise, outcome } = entries[start + index] as Load;
        const isPlain = isPlainValue(outcome);
        const value = (outcomes[index] = (isPlain ? outcome : unwrap(outcome)) as V);
        if (isPlain) continue;
        if (isFailure(outcome)) promise.catch(ignore);
        else if (isThenable(value)) hear(promise, index);
      }
    });
  });
}
