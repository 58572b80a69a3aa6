import type { Batch } from './batch.js';

/** Starts a batch when its turn has come, unless it is over by then. */
export type Slots = (batch: Batch, start: () => void) => void;

/** Lets only so many batches be out at a time, in their order. */
export function createSlots(count: number): Slots {
  // By number, since taking the first of a long array costs as much as copying it.
  const waiting = new Map<number, () => void>();
  let takenCount = 0;
  let releasedCount = 0;

  function release(): void {
    const next = count + releasedCount++;
    waiting.get(next)?.();
    waiting.delete(next);
  }

  return (batch, start) => {
    const turn = takenCount++;
    const run = (): void => {
      batch.onEnd(release);
      if (!batch.isOver) start();
    };
    if (turn < count + releasedCount) run();
    // Through a promise it runs in its own asynchronous context, not in that of the batch before.
    else void new Promise<void>((resolve) => waiting.set(turn, resolve)).then(run);
  };
}
