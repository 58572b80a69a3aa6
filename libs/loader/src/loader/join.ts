import type { Batch } from '../batches/batch.js';
import { afterPromiseJobs } from '../time.js';
import { type Batcher, promisesOf } from './batcher.js';
import type { Load } from './promise-cache.js';

/** Sends all that waits and all that follows from it, and gives those loads once they are settled. */
export async function join(batcher: Batcher): Promise<Promise<unknown>[]> {
  const sent: Batch<Load>[] = [];
  const joins = (batcher.joins ??= new Set()).add(sent);
  void batcher.sendAll();
  do {
    await Promise.allSettled(batcher.openBatches().flatMap(promisesOf));
    await new Promise<void>(afterPromiseJobs);
  } while (batcher.openBatches().some(({ entries }) => entries.length > 0));
  joins.delete(sent);
  return sent.flatMap(promisesOf);
}
