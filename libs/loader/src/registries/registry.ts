import {
  type Instrumentation,
  listInstrumentation,
  toInstrumentationOption,
} from '../instrumentation/instrumentation.js';
import { type DataLoader, settingsOf } from '../loader/data-loader.js';
import { aLoader } from '../loader/delegating-data-loader.js';
import { mistake } from '../options/mistakes.js';
import { required } from '../options/rules.js';
import { combineStatistics, type Statistics } from '../statistics/statistics.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- keys go in and values come out
export type AnyDataLoader = DataLoader<any, any, any, any, any>;

export interface RegistryOptions {
  /** Watches each loader for as long as it is registered, ahead of the loader's own. */
  instrumentation?: Instrumentation | readonly Instrumentation[];
}

/**
 * The loaders of one request by name, to dispatch, count and watch together. Like a loader it has
 * no `#private` members, which cannot be read through a `Proxy`.
 */
export class DataLoaderRegistry {
  private readonly _loaders = new Map<string, AnyDataLoader>();
  private readonly _instrumentations: readonly Instrumentation[];

  constructor({ instrumentation }: RegistryOptions = {}) {
    this._instrumentations = listInstrumentation({}, instrumentation);
  }

  /**
   * Takes a key and a loader, or a loader alone, whose name is then the key. It replaces the loader
   * that had this key. A loader without a name takes the key as its name.
   */
  register(keyOrLoader: string | AnyDataLoader, loaderOfKey?: AnyDataLoader): this {
    const [key, loader] = readRegistration(keyOrLoader, loaderOfKey);
    this.unregister(key);
    this._loaders.set(key, loader);
    loader.name ??= key;
    if (this._instrumentations.length > 0) {
      const settings = settingsOf(loader);
      const added = this._instrumentations.filter(
        (each) => !settings.instrumentations.includes(each),
      );
      settings.isPlain = false;
      settings.instrumentations = [...added, ...settings.instrumentations];
    }
    return this;
  }

  registerAndGet<Loader extends AnyDataLoader>(
    keyOrLoader: string | Loader,
    loaderOfKey?: Loader,
  ): Loader {
    const [key, loader] = readRegistration(keyOrLoader, loaderOfKey);
    this.register(key, loader);
    return loader as Loader;
  }

  computeIfAbsent<Loader extends AnyDataLoader>(
    key: string,
    make: (key: string) => Loader,
  ): Loader {
    return (this._loaders.get(key) as Loader | undefined) ?? this.registerAndGet(key, make(key));
  }

  unregister(key: string): this {
    const loader = this._loaders.get(key);
    if (!loader) return this;
    this._loaders.delete(key);
    if (this.getDataLoaders().includes(loader)) return this;

    const settings = settingsOf(loader);
    const own = listInstrumentation(loader, settings.instrumentation);
    settings.instrumentations = settings.instrumentations.filter(
      (each) => !this._instrumentations.includes(each) || own.includes(each),
    );
    return this;
  }

  /** A new registry like this one, with the loaders of both. For a key in both, the other wins. */
  combine(other: DataLoaderRegistry): DataLoaderRegistry {
    const combined = new DataLoaderRegistry({ instrumentation: this._instrumentations });
    for (const [key, loader] of [...this.entries(), ...other.entries()]) {
      combined.register(key, loader);
    }
    return combined;
  }

  getDataLoader<K = unknown, V = unknown, C = K>(key: string): DataLoader<K, V, C> | undefined {
    return this._loaders.get(key) as DataLoader<K, V, C> | undefined;
  }

  getKeys(): string[] {
    return [...this._loaders.keys()];
  }

  getDataLoaders(): AnyDataLoader[] {
    return [...this._loaders.values()];
  }

  entries(): [key: string, loader: AnyDataLoader][] {
    return [...this._loaders];
  }

  /** In the form of the option: nothing, one instrumentation, or a list of several. */
  getInstrumentation(): RegistryOptions['instrumentation'] {
    return toInstrumentationOption(this._instrumentations);
  }

  dispatchAll(): void {
    this.dispatchAllWithCount();
  }

  /** Gives the number of keys that were dispatched. */
  dispatchAllWithCount(): number {
    return sum(this.getDataLoaders().map((loader) => loader.dispatchWithCounts().keysCount));
  }

  dispatchDepth(): number {
    return sum([...new Set(this._loaders.values())].map((loader) => loader.dispatchDepth()));
  }

  /** The sum over all loaders. A collector that several of them share is counted once. */
  getStatistics(): Statistics {
    const collectors = new Set(
      this.getDataLoaders().map((loader) => settingsOf(loader).statisticsCollector),
    );
    return combineStatistics(...[...collectors].flatMap((each) => each?.getStatistics() ?? []));
  }
}

/** @internal */
export function readRegistration(first: unknown, second: unknown): [string, AnyDataLoader] {
  if (!aLoader.accepts(first)) {
    const key = first as string;
    return [key, required({ name: key }, 'What is registered', second as AnyDataLoader, aLoader)];
  }
  const loader = first as AnyDataLoader;
  if (loader.name) return [loader.name, loader];
  throw mistake({}, 'A loader that is registered without a key must have a name.');
}

/** @internal */
export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
