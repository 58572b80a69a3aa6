import { aFunction, required } from '../options/rules.js';
import type { AnyDataLoader, DataLoaderRegistry } from './registry.js';

type Factory<Context> = (context: Context) => AnyDataLoader;
type Factories<Context> = Record<string, Factory<Context>>;

const LOADER_AT = Symbol('loader at');

interface LoaderSet {
  [LOADER_AT]: (index: number, name: string, factory: Factory<never>) => AnyDataLoader;
}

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
  const prototype = {};
  Object.entries(factories).forEach(([name, factory], index) => {
    required({ name }, 'Its factory', factory, aFunction);
    Object.defineProperty(prototype, name, {
      enumerable: true,
      get(this: LoaderSet) {
        return this[LOADER_AT](index, name, factory);
      },
    });
  });

  return (context, registry) => {
    const made: AnyDataLoader[] = [];
    function loaderAt(index: number, name: string, factory: Factory<never>): AnyDataLoader {
      if (made[index]) return made[index];
      const loader = factory(context as never);
      loader.name ??= name;
      registry?.register(name, loader);
      return (made[index] = loader);
    }
    const set = Object.create(prototype) as LoaderSet;
    set[LOADER_AT] = loaderAt;
    return set as unknown as Loaders<Declared>;
  };
}
