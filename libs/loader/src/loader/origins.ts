import type { Entry } from '../batches/batch.js';
import type { Fields } from '../batches/fields.js';
import type { LoadEvent } from '../instrumentation/load-event.js';
import { ignore } from '../promises.js';

type Cached = Promise<unknown>;
type CachedEntry = Pick<Entry, 'cacheKey'> & { readonly promise: Cached };

/** What is known of a cached promise. Until it has its outcome, this is its batch. */
export interface Origin {
  fields: Fields;
  loads?: LoadEvent[];
  /** Its batch has not left, and can take more fields. */
  isWaiting?: boolean;
  isComplete?: boolean;
}

/** For all loaders, as several may share a `cacheMap`. */
const byPromise = new WeakMap<Cached, Origin>();

/** Notes where a loader's promises come from. That is costly, so only some features start it. */
export class Origins {
  /** The unanswered loads, since the `get` of a user's map may give another promise than was set. */
  readonly #byKey: Map<unknown, Origin> | undefined;

  constructor(isUsersMap: boolean) {
    if (isUsersMap) this.#byKey = new Map();
  }

  of(cached: Cached, cacheKey: unknown): Origin | undefined {
    if (byPromise.has(cached) || !this.#byKey) return byPromise.get(cached);
    // It may have been made for this look alone, and then nobody else handles its rejection.
    Promise.resolve(cached).catch(ignore);
    return this.#byKey.get(cacheKey);
  }

  noteLoad({ promise, cacheKey }: CachedEntry, batch: Origin): void {
    byPromise.set(promise, batch);
    this.#byKey?.set(cacheKey, batch);
  }

  noteAnswer({ promise, cacheKey }: CachedEntry, batch: Origin, value: unknown): void {
    if (this.#byKey?.get(cacheKey) === batch) this.#byKey.delete(cacheKey);
    noteValue(promise, value, batch.fields);
  }

  notePrime({ promise, cacheKey }: CachedEntry, value: unknown): void {
    this.#byKey?.delete(cacheKey);
    if (!byPromise.has(promise)) noteValue(promise, value, undefined);
  }
}

function noteValue(promise: Cached, value: unknown, fields: Fields): void {
  const origin = { fields, isComplete: !(value instanceof Promise) };
  const complete = (): boolean => (origin.isComplete = true);
  if (value instanceof Promise) value.then(complete, complete);
  byPromise.set(promise, origin);
}
