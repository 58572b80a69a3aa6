import { isFailure, unwrap } from '../batches/outcome.js';
import { harmlessly } from '../instrumentation/observe.js';
import { cacheKeyOf, type Settings } from '../options/settings.js';
import { ignore, isThenable, rejectWith } from '../promises.js';
import { EVERY_KEY } from '../value-cache/ledger.js';
import { removeValue } from '../value-cache/operations.js';
import { type Load, type OpenBatch, openBatches } from './open-batch.js';
import { type Origin, Origins } from './origins.js';

/** What the functions here need of a loader. */
export interface Cache {
  readonly settings: Settings;
  readonly cacheMap: Settings['cacheMap'];
  readonly newest: OpenBatch | undefined;
  origins: Origins | undefined;
}

/** The loader whose `clear` is being called for an eviction, which leaves the value cache alone. */
let evicting: Cache | undefined;

export function getCached({ cacheMap }: Cache, cacheKey: unknown): Promise<unknown> | undefined {
  try {
    return cacheMap?.get(cacheKey) || undefined;
  } catch {
    return undefined;
  }
}

/** Starts noting them, if the loader has not needed to so far. */
export function originsOf(cache: Cache): Origins {
  if (cache.origins) return cache.origins;
  const origins = (cache.origins = new Origins(!!cache.settings.cacheMap));
  for (const { batch } of openBatches(cache.newest)) {
    for (const load of batch.entries) if (!load.isAnswered) origins.noteLoad(load, batch);
  }
  return origins;
}

export function prime(cache: Cache, key: unknown, keyContext: unknown, outcome: unknown): void {
  // Nobody may ever load a primed key, so a rejection counts as handled.
  if (outcome instanceof Promise) outcome.catch(ignore);
  if (!cache.cacheMap) return;
  const cacheKey = cacheKeyOf(cache.settings, key, keyContext);
  const cached = getCached(cache, cacheKey);
  // The look handles the rejection of a promise that the map made for this `get` alone.
  if (cached) return void cache.origins?.of(cached, cacheKey);

  const value = unwrap(outcome);
  const promise = isFailure(outcome) ? rejectWith(value) : Promise.resolve(value);
  if (isFailure(outcome)) promise.catch(ignore);
  cache.cacheMap.set(cacheKey, promise);
  if (isThenable(value)) originsOf(cache).notePrime({ promise, cacheKey }, promise);
  else cache.origins?.notePrime({ promise, cacheKey }, value);
}

export function clear(cache: Cache, key: unknown, keyContext: unknown): Promise<boolean> {
  const { settings, cacheMap } = cache;
  const cacheKey = (cacheMap ?? settings.valueCache) && cacheKeyOf(settings, key, keyContext);
  cacheMap?.delete(cacheKey);
  return removeValue(cache === evicting ? undefined : settings.valueCache, settings, cacheKey);
}

export function clearAll({ settings, cacheMap }: Cache): Promise<boolean> {
  cacheMap?.clear();
  return removeValue(settings.valueCache, settings, EVERY_KEY);
}

/**
 * Removes a load, but not what has taken its place. It goes through the loader's `clear`, which a
 * subclass may have overridden.
 */
export function evict(cache: Cache, load: Load, batch: Origin): void {
  const { key, keyContext, cacheKey, promise } = load;
  const cached = getCached(cache, cacheKey) ?? promise;
  if (cached !== promise && cache.origins?.of(cached, cacheKey) !== batch) return;

  const loader = cache.settings.owner as { clear(key: unknown, keyContext?: unknown): unknown };
  evicting = cache;
  harmlessly(() => (keyContext === undefined ? loader.clear(key) : loader.clear(key, keyContext)));
  evicting = undefined;
  // The subclass may know no contexts, or this one may have changed.
  if (keyContext !== undefined) cache.cacheMap?.delete(cacheKey);
}
