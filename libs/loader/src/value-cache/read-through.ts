import type { Batch } from '../batches/batch.js';
import { outcomeOf } from '../batches/outcome.js';
import type { Selection } from '../batches/selection.js';
import type { Settings } from '../options/settings.js';
import { CacheVisit } from './cache-visit.js';
import { MissedBatch } from './missed-batch.js';
import { hasFields, isSelectedValue, widen } from './selected-value.js';
import type { ValueCache } from './value-cache.js';

/** Answers what it can of a batch from the value cache, and passes the rest to `fetch`. */
export function readThrough<K>(
  cache: ValueCache,
  batch: Batch<K>,
  settings: Settings<K>,
  fetch: (misses: Batch<K>) => void,
): void {
  const { cacheKeyFn, statistics } = settings;
  const { keys, selection } = batch;
  const cacheKeys = keys.map((key) => cacheKeyFn(key));
  const visit = new CacheVisit(cache, settings, cacheKeys);

  visit.read((stored) => {
    const outcomes = stored.map((each) => outcomeOf(usableValue(each, selection)));
    const missing: number[] = [];
    outcomes.forEach((outcome, index) => outcome === undefined && missing.push(index));
    statistics?.count('valueCacheHitCount', keys.length - missing.length);
    statistics?.count('valueCacheMissCount', missing.length);

    if (missing.length === 0 || batch.isOver) {
      visit.end();
      return batch.finish(outcomes);
    }
    outcomes.forEach((outcome, index) => outcome !== undefined && batch.answer(index, outcome));
    const outgrown = missing.map((index) => stored[index]);
    const toFetch = selection && widen(selection, outgrown);
    fetch(new MissedBatch({ batch, outcomes, missing, selection: toFetch, visit, settings }));
  });
}

function usableValue(stored: unknown, selection: Selection | undefined): unknown {
  if (!selection) return stored;
  return isSelectedValue(stored) && hasFields(stored, selection) ? stored.value : undefined;
}
