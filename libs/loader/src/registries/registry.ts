import { type Instrumentation, listInstrumentation } from '../instrumentation/instrumentation.js';
import type { DataLoader } from '../loader/data-loader.js';
import { aLoader } from '../loader/delegating-data-loader.js';
import { required } from '../options/rules.js';
import { SETTINGS } from '../options/settings.js';
import { combineStatistics, type Statistics } from '../statistics/statistics.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- keys go in and values come out
export type AnyDataLoader = DataLoader<any, any, any, any, any>;

export interface RegistryOptions {
  /** Watches each loader for as long as it is registered, ahead of the loader's own. */
  instrumentation?: Instrumentation | readonly Instrumentation[];
}

/** The loaders of one request by name, to dispatch, count and watch together. */
export class DataLoaderRegistry {
  readonly #loaders = new Map<string, AnyDataLoader>();
  readonly #instrumentations: readonly Instrumentation[];

  constructor({ instrumentation }: RegistryOptions = {}) {
    this.#instrumentations = listInstrumentation({}, instrumentation);
  }

  /** Replaces the loader that had this key. A loader without a name takes the key as its name. */
  register(key: string, loader: AnyDataLoader): this {
    required({ name: key }, 'What is registered', loader, aLoader);
    this.unregister(key);
    this.#loaders.set(key, loader);
    loader.name ??= key;
    if (this.#instrumentations.length > 0) {
      const settings = loader[SETTINGS];
      const added = this.#instrumentations.filter(
        (each) => !settings.instrumentations.includes(each),
      );
      settings.instrumentations = [...added, ...settings.instrumentations];
    }
    return this;
  }

  registerAndGet<Loader extends AnyDataLoader>(key: string, loader: Loader): Loader {
    this.register(key, loader);
    return loader;
  }

  computeIfAbsent<Loader extends AnyDataLoader>(
    key: string,
    make: (key: string) => Loader,
  ): Loader {
    return (this.#loaders.get(key) as Loader | undefined) ?? this.registerAndGet(key, make(key));
  }

  unregister(key: string): this {
    const loader = this.#loaders.get(key);
    if (!loader) return this;
    this.#loaders.delete(key);
    if (this.getDataLoaders().includes(loader)) return this;

    const settings = loader[SETTINGS];
    settings.instrumentations = settings.instrumentations.filter(
      (each) =>
        !this.#instrumentations.includes(each) || settings.ownInstrumentations.includes(each),
    );
    return this;
  }

  /** A new registry like this one, with the loaders of both. For a key in both, the other wins. */
  combine(other: DataLoaderRegistry): DataLoaderRegistry {
    const combined = new DataLoaderRegistry({ instrumentation: this.#instrumentations });
    for (const [key, loader] of [...this.entries(), ...other.entries()]) {
      combined.register(key, loader);
    }
    return combined;
  }

  getDataLoader<K = unknown, V = unknown, C = K>(key: string): DataLoader<K, V, C> | undefined {
    return this.#loaders.get(key) as DataLoader<K, V, C> | undefined;
  }

  getKeys(): string[] {
    return [...this.#loaders.keys()];
  }

  getDataLoaders(): AnyDataLoader[] {
    return [...this.#loaders.values()];
  }

  entries(): [key: string, loader: AnyDataLoader][] {
    return [...this.#loaders];
  }

  dispatchAll(): void {
    this.dispatchAllWithCount();
  }

  /** Gives the number of keys that were dispatched. */
  dispatchAllWithCount(): number {
    return sum(this.getDataLoaders().map((loader) => loader.dispatchWithCounts().keysCount));
  }

  dispatchDepth(): number {
    return sum([...new Set(this.#loaders.values())].map((loader) => loader.dispatchDepth()));
  }

  /** The sum over all loaders. A collector that several of them share is counted once. */
  getStatistics(): Statistics {
    const collectors = new Set(this.getDataLoaders().map((loader) => loader[SETTINGS].statistics));
    return combineStatistics(...[...collectors].flatMap((each) => each?.getStatistics() ?? []));
  }
}

/** @internal */
export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
