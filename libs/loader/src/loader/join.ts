import { afterPromiseJobs } from '../time.js';
import type { Batcher } from './batcher.js';
import { type OpenBatch, openBatches, promisesOf } from './open-batch.js';

/** Sends all that waits and all that follows from it, and gives those loads once they are settled. */
export async function join(batcher: Batcher): Promise<Promise<unknown>[]> {
  const sent: OpenBatch[] = [];
  const joins = (batcher.joins ??= new Set()).add(sent);
  void batcher.sendAll();
  do {
    await Promise.allSettled(openBatches(batcher.newest).flatMap(promisesOf));
    await new Promise<void>(afterPromiseJobs);
  } while (openBatches(batcher.newest).some(({ batch }) => batch.entries.length > 0));
  joins.delete(sent);
  return sent.flatMap(promisesOf);
}
