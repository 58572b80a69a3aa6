import { RESOLVED } from '../promises.js';

/**
 * Gives each failure in place of its value, as `loadMany` does. It settles when npm `dataloader`'s
 * would: one promise job after it has heard from the last load.
 */
export function valuesOrErrors<V>(loads: readonly Promise<V>[]): Promise<(V | Error)[]> {
  return new Promise((resolve) => {
    const outcomes = new Array<V | Error>(loads.length);
    let waitingCount = loads.length;
    if (waitingCount === 0) resolve(outcomes);
    loads.forEach((load, index) => {
      const note = (outcome: V | Error): void => {
        outcomes[index] = outcome;
        if (--waitingCount === 0) void RESOLVED.then(() => resolve(outcomes));
      };
      load.then(note, note);
    });
  });
}
