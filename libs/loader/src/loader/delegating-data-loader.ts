import type { CacheMap, Options } from '../options/options.js';
import { required, type Rule } from '../options/rules.js';
import type { Statistics } from '../statistics/statistics.js';
import type { Try } from '../try.js';
import type { ValueCache } from '../value-cache/value-cache.js';
import { BATCHER, DataLoader, type DispatchResult } from './data-loader.js';

/** @internal */
export const aLoader: Rule = {
  expected: 'a DataLoader of this package',
  accepts: (value) => value instanceof DataLoader,
};

const DELEGATE = Symbol('delegate');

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
  /** @internal */
  readonly [DELEGATE]: DataLoader<K, V, C, Context, KeyContext>;

  /** The loader inside all wrappers. A loader that is not wrapped is its own. */
  static unwrap<K, V, C, Context, KeyContext>(
    loader: DataLoader<K, V, C, Context, KeyContext>,
  ): DataLoader<K, V, C, Context, KeyContext> {
    const isWrapped = (candidate: object): candidate is { getDelegate(): typeof loader } =>
      candidate instanceof DelegatingDataLoader;
    return isWrapped(loader) ? DelegatingDataLoader.unwrap(loader.getDelegate()) : loader;
  }

  constructor(delegate: DataLoader<K, V, C, Context, KeyContext>) {
    super((keys) => delegate.loadMany(keys), { cache: false });
    this[DELEGATE] = required({}, 'The delegate', delegate, aLoader);
    // What is not overridden here only reads from this.
    this[BATCHER] = delegate[BATCHER];
    Object.defineProperty(this, 'name', {
      get: () => delegate.name,
      set: (name: string | null) => (delegate.name = name),
    });
  }

  getDelegate(): DataLoader<K, V, C, Context, KeyContext> {
    return this[DELEGATE];
  }

  override load(key: K, keyContext?: KeyContext): Promise<V> {
    return this[DELEGATE].load(key, keyContext);
  }

  override prime(
    key: K,
    value: V | PromiseLike<V> | Error | Try<V>,
    keyContext?: KeyContext,
  ): this {
    this[DELEGATE].prime(key, value, keyContext);
    return this;
  }

  override clear(key: K, keyContext?: KeyContext): this {
    this[DELEGATE].clear(key, keyContext);
    return this;
  }

  override clearAll(): this {
    this[DELEGATE].clearAll();
    return this;
  }

  override invalidate(key: K, keyContext?: KeyContext): Promise<boolean> {
    return this[DELEGATE].invalidate(key, keyContext);
  }

  override invalidateAll(): Promise<boolean> {
    return this[DELEGATE].invalidateAll();
  }

  override getIfPresent(key: K, keyContext?: KeyContext): Promise<V> | undefined {
    return this[DELEGATE].getIfPresent(key, keyContext);
  }

  override getIfCompleted(key: K, keyContext?: KeyContext): Promise<V> | undefined {
    return this[DELEGATE].getIfCompleted(key, keyContext);
  }

  override dispatchWithCounts(): DispatchResult<V> {
    return this[DELEGATE].dispatchWithCounts();
  }

  override dispatchAndJoin(): Promise<(V | Error)[]> {
    return this[DELEGATE].dispatchAndJoin();
  }

  override dispatchDepth(): number {
    return this[DELEGATE].dispatchDepth();
  }

  override getLastDispatchTime(): number {
    return this[DELEGATE].getLastDispatchTime();
  }

  override getTimeSinceDispatch(): number {
    return this[DELEGATE].getTimeSinceDispatch();
  }

  override getCacheKey(key: K, keyContext?: KeyContext): C {
    return this[DELEGATE].getCacheKey(key, keyContext);
  }

  override getCacheMap(): CacheMap<C, Promise<V>> | null {
    return this[DELEGATE].getCacheMap();
  }

  override getValueCache(): ValueCache<C> | undefined {
    return this[DELEGATE].getValueCache();
  }

  override getStatistics(): Statistics {
    return this[DELEGATE].getStatistics();
  }

  /** Gives the delegate's new loader, which is not wrapped. */
  override transform(
    changes: Options<K, V, C, Context, KeyContext>,
  ): DataLoader<K, V, C, Context, KeyContext> {
    return this[DELEGATE].transform(changes);
  }

  override close(): void {
    this[DELEGATE].close();
  }
}
