import type { Batch, Entry } from '../batches/batch.js';

export type Settle = (valueOrError: unknown) => void;

/** A load that missed the cache. */
export interface Load extends Entry {
  readonly promise: Promise<unknown>;
  readonly resolve: Settle;
  readonly reject: Settle;
}

/** A batch as its loader sees it, from the first load until the last has settled. */
export interface OpenBatch {
  readonly batch: Batch<Load>;
  isScheduled: boolean;
  /** For each hit that waits for it, a `resolve` and then the cached promise. */
  hits: unknown[] | undefined;
  stopListening: (() => void) | undefined;
  /** Its neighbours among the loader's open batches. */
  older: OpenBatch | undefined;
  newer: OpenBatch | undefined;
}

/** Oldest first. */
export function openBatches(newest: OpenBatch | undefined): OpenBatch[] {
  const batches = [];
  for (let open = newest; open; open = open.older) batches.push(open);
  return batches.reverse();
}

export function promisesOf({ batch }: OpenBatch): Promise<unknown>[] {
  return batch.entries.map(({ promise }) => promise);
}

export function releaseHits(open: OpenBatch): void {
  const { hits } = open;
  open.hits = undefined;
  if (hits) for (let at = 0; at < hits.length; at += 2) (hits[at] as Settle)(hits[at + 1]);
}
