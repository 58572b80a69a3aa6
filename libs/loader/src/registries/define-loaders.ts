import { aFunction, required } from '../options/rules.js';
import type { AnyDataLoader, DataLoaderRegistry } from './registry.js';

type Factories<Context> = Record<string, (context: Context) => AnyDataLoader>;

/** The context that satisfies every factory. */
type ContextOf<Declared> = Declared[keyof Declared] extends (context: infer Context) => unknown
  ? Context
  : never;

export type Loaders<Declared extends Factories<never>> = {
  readonly [Name in keyof Declared]: ReturnType<Declared[Name]>;
};

/**
 * Declares a request's loaders, and gives the function that starts a new set of them. A loader is
 * made when its property is first read, and joins the registry then, if one was given.
 */
export function defineLoaders<Declared extends Factories<never>>(
  factories: Declared,
): (context: ContextOf<Declared>, registry?: DataLoaderRegistry) => Loaders<Declared> {
  // The getters are on a prototype, so a set costs the same however many loaders are declared.
  class LoaderSet {
    readonly #context: never;
    readonly #registry: DataLoaderRegistry | undefined;
    readonly #made: AnyDataLoader[] = [];

    constructor(context: unknown, registry: DataLoaderRegistry | undefined) {
      this.#context = context as never;
      this.#registry = registry;
    }

    static {
      Object.entries(factories).forEach(([name, factory], index) => {
        required({ name }, 'Its factory', factory, aFunction);
        Object.defineProperty(this.prototype, name, {
          enumerable: true,
          get(this: LoaderSet) {
            return (this.#made[index] ??= this.#adopt(name, factory(this.#context)));
          },
        });
      });
    }

    #adopt(name: string, loader: AnyDataLoader): AnyDataLoader {
      loader.name ??= name;
      this.#registry?.register(name, loader);
      return loader;
    }
  }
  return (context, registry) => new LoaderSet(context, registry) as unknown as Loaders<Declared>;
}
