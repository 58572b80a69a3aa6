import { observe } from '../instrumentation/observe.js';
import type { Send, Settings } from '../options/settings.js';
import { isThenable } from '../promises.js';
import { Try } from '../try.js';
import { readThrough } from '../value-cache/read-through.js';
import { type Batch, keysOf } from './batch.js';
import { call, resultOf } from './call.js';
import { mergeEqualKeys, separateEqualKeys } from './equal-keys.js';
import { unwrap } from './outcome.js';
import { retry } from './retry.js';

// Each feature is a stage on a batch's way to the batch function. One that is off hands the batch
// on. One that is on may answer keys itself, and hands on a `relay` for the others.

type Stage = (batch: Batch, settings: Settings, next: Send) => void;

function chain(stages: Stage[], last: Send): Send {
  return stages.reduceRight<Send>(
    (next, stage) => (batch, settings) => stage(batch, settings, next),
    last,
  );
}

/** Takes a batch of keys that have to be fetched. */
export const fetchBatch = chain([retry, awaitOutcomes, separateEqualKeys, waitForSlot], call);

/** Takes a batch as it leaves its loader. */
export const sendBatch = chain([observeDispatch, mergeEqualKeys, readThrough], fetchBatch);

function observeDispatch(batch: Batch, settings: Settings, next: Send): void {
  const { instrumentations, owner } = settings;
  if (instrumentations.length === 0) return next(batch, settings);
  observe(instrumentations, 'beginDispatch', { loader: owner, keys: keysOf(batch) }, (complete) => {
    batch.onEnd(() => complete(resultOf(batch)));
    next(batch, settings);
  });
}

/** A batch function may give a promise for a key. Some features must know how that ends. */
function awaitOutcomes(batch: Batch, settings: Settings, next: Send): void {
  const { retry, valueCache, cacheErrors } = settings;
  if (!retry && !valueCache && cacheErrors) return next(batch, settings);
  const relay = batch.relay(batch.entries, (entry, outcome) => {
    const value = unwrap(outcome);
    if (isThenable(value)) void Try.tryPromise(value).then((late) => batch.answer(entry, late));
    else batch.answer(entry, outcome);
  });
  next(relay, settings);
}

function waitForSlot(batch: Batch, settings: Settings, next: Send): void {
  if (settings.slots) settings.slots(batch, () => next(batch, settings));
  else next(batch, settings);
}
