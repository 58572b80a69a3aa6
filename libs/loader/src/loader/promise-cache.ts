import type { CacheMap } from '../options/options.js';

type Load = Promise<unknown>;

/** The cache map as the base class sees it. Watching its writes tells a miss from a hit. */
export class PromiseCache implements CacheMap<unknown, Load> {
  readonly #map: CacheMap<unknown, Load>;
  #newest: Load | undefined;
  /** Cached promises that follow a promise of the user's, which has yet to settle. */
  #following: WeakSet<Load> | undefined;

  constructor(map: CacheMap<unknown, Load>) {
    this.#map = map;
  }

  get(cacheKey: unknown): Load | undefined {
    return this.#map.get(cacheKey) ?? undefined;
  }

  set(cacheKey: unknown, load: Load): void {
    this.#map.set(cacheKey, load);
    this.#newest = load;
  }

  delete(cacheKey: unknown): void {
    this.#map.delete(cacheKey);
  }

  clear(): void {
    this.#map.clear();
  }

  /** The promise that was stored since this was last asked, if any. */
  takeNewest(): Load | undefined {
    const newest = this.#newest;
    this.#newest = undefined;
    return newest;
  }

  /** Removes a load, but not what has taken its place. */
  evict(cacheKey: unknown, load: Load): void {
    if (this.#map.get(cacheKey) === load) this.#map.delete(cacheKey);
  }

  /** Notes that `load` is not complete until `promise` is, and handles the latter's rejection. */
  follow(load: Load, promise: Load): void {
    const following = (this.#following ??= new WeakSet()).add(load);
    const stop = (): boolean => following.delete(load);
    promise.then(stop, stop);
  }

  isFollowing(load: Load): boolean {
    return this.#following?.has(load) ?? false;
  }
}
