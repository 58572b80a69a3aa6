import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyBaseLogger, FastifyInstance } from 'fastify';

/** Work that no request asks for. Every replica does it, so it skips the rows that are locked. */
export interface Job {
  /** Completes the sentence "Could not …". */
  readonly name: string;
  readonly pauseMs?: number;
  readonly batchSize?: number;
  /** Deals with at most `limit` things, and gives how many it found. */
  run(limit: number): Promise<number>;
}

/** Runs the jobs from now until the service closes. */
export function startJobs(app: FastifyInstance, jobs: readonly Job[]): void {
  const stopping = new AbortController();
  setMaxListeners(jobs.length, stopping.signal);
  const running = Promise.all(jobs.map((job) => repeat(job, stopping.signal, app.log)));
  app.addHook('onClose', async () => {
    stopping.abort();
    await running;
  });
}

/** Works on all at once, and gives their count. None is left running when a failure is reported. */
export async function runEach<Item>(
  items: readonly Item[],
  work: (item: Item) => Promise<unknown>,
): Promise<number> {
  const running = items.map(work);
  await Promise.allSettled(running);
  return (await Promise.all(running)).length;
}

/** Makes no pause after a full batch, and never rejects. */
async function repeat(job: Job, signal: AbortSignal, log: FastifyBaseLogger): Promise<void> {
  const { pauseMs = 1000, batchSize = 500 } = job;
  let failing = false;
  while (!signal.aborted) {
    try {
      const count = await job.run(batchSize);
      failing = false;
      if (count === batchSize) continue;
    } catch (error) {
      // An outage is worth one line of the log, not one a second.
      if (!failing) log.warn({ err: error }, `could not ${job.name}; trying until it works`);
      failing = true;
    }
    await sleep(pauseMs, undefined, { signal }).catch(() => {});
  }
}
