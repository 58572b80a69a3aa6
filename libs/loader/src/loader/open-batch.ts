import { Batch, type Entry } from '../batches/batch.js';

export type Settle = (valueOrError: unknown) => void;

/** A load that missed the cache. */
export interface Load extends Entry {
  readonly promise: Promise<unknown>;
  readonly resolve: Settle;
  readonly reject: Settle;
}

/** A batch as its loader sees it, from the first load until the last has settled. */
export class OpenBatch {
  /** What is sent. Extending its class would make a small loader a tenth slower. */
  readonly batch: Batch<Load>;
  isScheduled = false;
  /** For each hit, its `resolve` and then the cached promise. */
  hits: unknown[] | undefined;
  stopListening: (() => void) | undefined;
  /** Its neighbours among the loader's open batches. */
  older: OpenBatch | undefined;
  newer: OpenBatch | undefined;

  constructor(settle: (load: Load, outcome: unknown) => void) {
    this.batch = new Batch(settle);
  }

  promises(): Promise<unknown>[] {
    return this.batch.entries.map(({ promise }) => promise);
  }

  /** A hit waits for the batch, so that what follows from hits and misses is batched together. */
  addHit(cached: Promise<unknown>): Promise<unknown> {
    return new Promise((resolve) => (this.hits ??= []).push(resolve, cached));
  }

  releaseHits(): void {
    const { hits } = this;
    if (!hits) return;
    this.hits = undefined;
    for (let at = 0; at < hits.length; at += 2) (hits[at] as Settle)(hits[at + 1]);
  }
}
