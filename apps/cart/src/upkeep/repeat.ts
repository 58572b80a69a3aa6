import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyBaseLogger } from 'fastify';

export interface Chore {
  /** Completes the sentence "Could not …". */
  readonly name: string;
  readonly pauseMs: number;
  readonly batchSize: number;
  /** Deals with at most `limit` things, and gives how many it found. */
  run(limit: number): Promise<number>;
}

/** Does a chore until `signal` aborts, with no pause after a full batch. It never rejects. */
export async function repeat(
  chore: Chore,
  signal: AbortSignal,
  log: FastifyBaseLogger,
): Promise<void> {
  let failing = false;
  while (!signal.aborted) {
    try {
      const count = await chore.run(chore.batchSize);
      failing = false;
      if (count === chore.batchSize) continue;
    } catch (error) {
      // An outage is worth one line of the log, not one a second.
      if (!failing) log.warn({ err: error }, `could not ${chore.name}; trying until it works`);
      failing = true;
    }
    await sleep(chore.pauseMs, undefined, { signal }).catch(() => {});
  }
}
