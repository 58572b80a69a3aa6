import type { CacheMap, Options } from '../options/options.js';
import { required, type Rule } from '../options/rules.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import type { Statistics } from '../statistics/statistics.js';
import type { Try } from '../try.js';
import type { ValueCache } from '../value-cache/value-cache.js';
import { DataLoader, type DispatchResult } from './data-loader.js';

/** @internal */
export const aLoader: Rule = {
  expected: 'a DataLoader of this package',
  accepts: (value) => value instanceof DataLoader,
};

/**
 * Forwards everything to another loader. Extend it to change a part: every way to load goes
 * through `load`, and `dispatch` goes through `dispatchWithCounts`.
 */
export class DelegatingDataLoader<
  K,
  V,
  C = K,
  Context = unknown,
  KeyContext = unknown,
> extends DataLoader<K, V, C, Context, KeyContext> {
  readonly #delegate: DataLoader<K, V, C, Context, KeyContext>;

  /** The loader inside all wrappers. A loader that is not wrapped is its own. */
  static unwrap<K, V, C, Context, KeyContext>(
    loader: DataLoader<K, V, C, Context, KeyContext>,
  ): DataLoader<K, V, C, Context, KeyContext> {
    const isWrapped = (candidate: object): candidate is { getDelegate(): typeof loader } =>
      candidate instanceof DelegatingDataLoader;
    return isWrapped(loader) ? DelegatingDataLoader.unwrap(loader.getDelegate()) : loader;
  }

  constructor(delegate: DataLoader<K, V, C, Context, KeyContext>) {
    // The inherited machinery stays idle: each method that would use it is overridden.
    super((keys) => delegate.loadMany(keys), { cache: false });
    this.#delegate = required({}, 'The delegate', delegate, aLoader);
    Object.defineProperty(this, 'name', {
      get: () => delegate.name,
      set: (name: string | null) => (delegate.name = name),
    });
  }

  getDelegate(): DataLoader<K, V, C, Context, KeyContext> {
    return this.#delegate;
  }

  override load(key: K, keyContext?: KeyContext): Promise<V> {
    return this.#delegate.load(key, keyContext);
  }

  override prime(key: K, value: V | PromiseLike<V> | Error | Try<V>): this {
    this.#delegate.prime(key, value);
    return this;
  }

  override clear(key: K): this {
    this.#delegate.clear(key);
    return this;
  }

  override clearAll(): this {
    this.#delegate.clearAll();
    return this;
  }

  override invalidate(key: K): Promise<boolean> {
    return this.#delegate.invalidate(key);
  }

  override invalidateAll(): Promise<boolean> {
    return this.#delegate.invalidateAll();
  }

  override getIfPresent(key: K): Promise<V> | undefined {
    return this.#delegate.getIfPresent(key);
  }

  override getIfCompleted(key: K): Promise<V> | undefined {
    return this.#delegate.getIfCompleted(key);
  }

  override dispatchWithCounts(): DispatchResult<V> {
    return this.#delegate.dispatchWithCounts();
  }

  override dispatchAndJoin(): Promise<(V | Error)[]> {
    return this.#delegate.dispatchAndJoin();
  }

  override dispatchDepth(): number {
    return this.#delegate.dispatchDepth();
  }

  override getLastDispatchTime(): number {
    return this.#delegate.getLastDispatchTime();
  }

  override getTimeSinceDispatch(): number {
    return this.#delegate.getTimeSinceDispatch();
  }

  override getCacheKey(key: K): C {
    return this.#delegate.getCacheKey(key);
  }

  override getCacheMap(): CacheMap<C, Promise<V>> | null {
    return this.#delegate.getCacheMap();
  }

  override getValueCache(): ValueCache<C> | undefined {
    return this.#delegate.getValueCache();
  }

  override getStatistics(): Statistics {
    return this.#delegate.getStatistics();
  }

  /** Gives the delegate's new loader, which is not wrapped. */
  override transform(
    changes: Options<K, V, C, Context, KeyContext>,
  ): DataLoader<K, V, C, Context, KeyContext> {
    return this.#delegate.transform(changes);
  }

  override close(): void {
    this.#delegate.close();
  }

  /** @internal */
  override get [SETTINGS](): Settings<unknown> {
    return this.#delegate[SETTINGS];
  }
}
