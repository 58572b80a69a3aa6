import type { Batch } from '../batches/batch.js';
import type { Fields } from '../batches/fields.js';
import { isFailure, unwrap } from '../batches/outcome.js';
import type { LoadEvent } from '../instrumentation/instrumentation.js';
import type { CacheMap } from '../options/options.js';
import type { Settings } from '../options/settings.js';
import { ignore, isThenable, rejectWith } from '../promises.js';
import type { Load } from './open-batch.js';

type Cached = Promise<unknown>;

/** What is known of a cached promise. Until it has its outcome, this is its batch. */
export interface Origin {
  fields: Fields;
  loads?: LoadEvent[];
  /** Its batch has not left, and can take more fields. */
  isWaiting?: boolean;
  isComplete?: boolean;
}

/** For all loaders, as several may share a `cacheMap`. */
const origins = new WeakMap<Cached, Origin>();

/** A loader's `cacheMap`, and what it holds. */
export class PromiseCache {
  readonly map: CacheMap<unknown, Cached>;
  /** Noting origins is costly, so it is off until a feature needs them. */
  isNoting: boolean;
  /** For a user's map, whose `get` may give another promise than was set: the unanswered loads. */
  readonly #originsByKey: Map<unknown, Origin> | undefined;

  constructor({ cacheMap, selectFields }: Settings) {
    this.map = cacheMap ?? new Map<unknown, Cached>();
    this.isNoting = !!(cacheMap ?? selectFields);
    if (cacheMap) this.#originsByKey = new Map();
  }

  get(cacheKey: unknown): Cached | undefined {
    try {
      return this.map.get(cacheKey) || undefined;
    } catch {
      return undefined;
    }
  }

  prime(cacheKey: unknown, outcome: unknown): void {
    const cached = this.get(cacheKey);
    if (cached) return void this.originOf(cached, cacheKey);
    const value = unwrap(outcome);
    const promise = isFailure(outcome) ? rejectWith(value) : Promise.resolve(value);
    // Nobody may ever load a primed key, so a rejection counts as handled.
    if (isFailure(outcome)) promise.catch(ignore);
    this.map.set(cacheKey, promise);
    this.#originsByKey?.delete(cacheKey);
    if (!origins.has(promise)) this.#noteOutcome(promise, isThenable(value) && promise);
  }

  set({ promise, cacheKey }: Load, batch: Origin): void {
    this.map.set(cacheKey, promise);
    if (this.isNoting) origins.set(promise, batch);
    this.#originsByKey?.set(cacheKey, batch);
  }

  startNoting(openBatches: readonly Batch<Load>[]): void {
    this.isNoting = true;
    for (const batch of openBatches) {
      for (const { promise, isAnswered } of batch.entries)
        if (!isAnswered) origins.set(promise, batch);
    }
  }

  noteAnswer({ promise, cacheKey }: Load, batch: Origin, value: unknown): void {
    if (this.#originsByKey?.get(cacheKey) === batch) this.#originsByKey.delete(cacheKey);
    this.#noteOutcome(promise, value instanceof Promise && value, batch.fields);
  }

  originOf(cached: Cached, cacheKey: unknown): Origin | undefined {
    if (origins.has(cached) || !this.#originsByKey) return origins.get(cached);
    // It may have been made for this look alone, and then nobody else handles its rejection.
    Promise.resolve(cached).catch(ignore);
    return this.#originsByKey.get(cacheKey);
  }

  /** Whether something else has taken this load's place. */
  isReplaced({ promise, cacheKey }: Load, batch: Origin): boolean {
    const cached = this.get(cacheKey) ?? promise;
    return cached !== promise && this.originOf(cached, cacheKey) !== batch;
  }

  #noteOutcome(promise: Cached, awaited: Cached | false, fields?: Fields): void {
    if (!this.isNoting && !awaited) return;
    const origin = { fields, isComplete: !awaited };
    const complete = (): boolean => (origin.isComplete = true);
    if (awaited) awaited.then(complete, complete);
    origins.set(promise, origin);
  }
}
