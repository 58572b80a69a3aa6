import { RESOLVED } from '../promises.js';
import type { LoaderBatch } from './loader-batch.js';

type Resolve<V> = (outcomes: (V | Error)[]) => void;

/**
 * Gives each failure in place of its value, as `loadMany` does. It settles when npm `dataloader`'s
 * would: one promise job after it has heard from the last load.
 *
 * Loads that are the newest of one `batch` settle together. Unless one fails, their values are
 * then taken from the batch, which saves a promise and a job for each.
 */
export function valuesOrErrors<K, V>(
  loads: readonly Promise<V>[],
  batch?: LoaderBatch<K>,
): Promise<(V | Error)[]> {
  return new Promise((resolve) => {
    const last = loads.at(-1);
    if (last === undefined) return resolve([]);

    const start = batch ? batch.promises.length - loads.length : -1;
    const isTogether =
      start >= 0 && loads.every((load, at) => load === batch?.promises[start + at]);
    if (!isTogether || batch?.stage !== 'scheduled') return hearFromEach(loads, resolve);

    (batch.watchers ??= []).push((values) => {
      if (values === undefined) return hearFromEach(loads, resolve);
      const own = Array.prototype.slice.call(values, start, start + loads.length) as V[];
      void last.then(() => resolveNext(resolve, own));
    });
  });
}

function hearFromEach<V>(loads: readonly Promise<V>[], resolve: Resolve<V>): void {
  const outcomes = new Array<V | Error>(loads.length);
  let waitingCount = loads.length;
  loads.forEach((load, index) => {
    const note = (outcome: V | Error): void => {
      outcomes[index] = outcome;
      if (--waitingCount === 0) resolveNext(resolve, outcomes);
    };
    load.then(note, note);
  });
}

function resolveNext<V>(resolve: Resolve<V>, outcomes: (V | Error)[]): void {
  void RESOLVED.then(() => resolve(outcomes));
}
