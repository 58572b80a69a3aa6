import { afterPromiseJobs } from '../time.js';
import type { Batcher } from './batcher.js';
import type { OpenBatch } from './open-batch.js';

/** Sends all that waits and all that follows from it, and gives those loads once they are settled. */
export async function join(batcher: Batcher): Promise<Promise<unknown>[]> {
  const sent: OpenBatch[] = [];
  const joins = (batcher.joins ??= new Set()).add(sent);
  void batcher.sendAll();
  do {
    await Promise.allSettled(batcher.openBatches().flatMap((open) => open.promises()));
    await new Promise<void>(afterPromiseJobs);
  } while (batcher.openBatches().some(({ batch }) => batch.entries.length > 0));
  joins.delete(sent);
  return sent.flatMap((open) => open.promises());
}
