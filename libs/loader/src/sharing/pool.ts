import type { Batch } from '../batches/batch.js';
import { delay } from '../batches/call.js';
import { mayBeSeparated } from '../batches/equal-keys.js';
import { createSlots } from '../batches/slots.js';
import { fetchBatch } from '../batches/stages.js';
import type { Settings } from '../options/settings.js';
import { afterPendingInput } from '../time.js';
import { Try } from '../try.js';
import { type RetryAlone, SharedBatch } from './shared-batch.js';

/** Adds the batch of one request's loader to the shared batch of its partition. */
export type Pool = (member: Batch, partition: unknown) => void;

interface Partition {
  join(member: Batch): void;
  sendAlone(member: Batch): void;
}

/** It holds the partitions that have work. One that has none is forgotten. */
export function createPool(
  settings: Settings,
  retryAlone: boolean | ((error: unknown) => boolean) = isNoTimeout,
): Pool {
  const partitions = new Map<unknown, Partition>();
  const isWanted = (error: unknown): boolean =>
    typeof retryAlone === 'boolean' || Try.tryCall(() => retryAlone(error)).orElse(false);

  function partitionOf(key: unknown): Partition {
    let partition = partitions.get(key);
    if (!partition) {
      const send = (member: Batch): void => partitionOf(key).sendAlone(member);
      partition = openPartition(
        { ...settings, partition: key, slots: undefined },
        retryAlone ? { isWanted, send } : undefined,
        () => partitions.delete(key),
      );
      partitions.set(key, partition);
    }
    return partition;
  }
  return (member, key) => {
    try {
      partitionOf(key).join(member);
    } catch (error) {
      member.fail(error);
    }
  };
}

function openPartition(
  settings: Settings,
  retry: RetryAlone | undefined,
  onIdle: () => void,
): Partition {
  const { batchScheduleFn = afterPendingInput, dispatch, maxBatchSize = Infinity } = settings;
  const slots = createSlots(settings.maxConcurrency ?? Infinity);
  /** The batch that takes new members. It stops doing so before its call is made. */
  let open: SharedBatch | undefined;
  let endWindow: (() => void) | undefined;
  let unfinishedCount = 0;

  /** It goes on through a promise, and so in the asynchronous context of its first member. */
  function start(member: Batch, schedule: (shared: Batch, send: () => void) => void): SharedBatch {
    const shared = new SharedBatch(settings, retry);
    shared.add(member);
    const { batch } = shared;
    unfinishedCount += 1;
    batch.onEnd(() => {
      if (--unfinishedCount === 0) onIdle();
    });
    const call = (): void => {
      if (open === shared) open = undefined;
      // It has one slot, also if its keys' contexts make it several calls.
      const isLimited = settings.maxConcurrency && mayBeSeparated(settings);
      fetchBatch(batch, isLimited ? { ...settings, slots: createSlots(1) } : settings);
    };
    new Promise<void>((send) => schedule(batch, send)).then(
      () => slots(batch, call),
      (error) => batch.fail(error),
    );
    return shared;
  }

  function join(member: Batch): void {
    if (open?.hasRoomFor(member)) {
      open.add(member);
    } else {
      endWindow?.();
      open = start(member, (batch, send) => {
        if (typeof dispatch === 'string') batchScheduleFn(send);
        else delay(batch, settings, dispatch.windowMs, (endWindow = send));
      });
    }
    if (open.batch.entries.length >= maxBatchSize) endWindow?.();
  }

  return { join, sendAlone: (member) => void start(member, (_batch, send) => send()) };
}

function isNoTimeout(error: unknown): boolean {
  return !(error instanceof Error && error.name === 'TimeoutError');
}
