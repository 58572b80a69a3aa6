import {
  type BatchEnvironment,
  DataLoader,
  DelegatingDataLoader,
  fromObserver,
  type Options,
  SharedBatches,
} from '../index.js';

type Loader = DataLoader<unknown, unknown>;
type AnyOptions = Options<unknown, unknown>;
type Keys = readonly unknown[];

/** Gives the outcomes for a batch, in the order of its keys. */
export type Backend = (
  keys: Keys,
  env: BatchEnvironment<unknown>,
) => Promise<unknown[]> | unknown[];

export interface Kind {
  readonly name: string;
  /** Whether its batch function gets each key once, whatever the options. */
  readonly hasDistinctKeys: boolean;
  readonly create: (backend: Backend, options?: AnyOptions) => Loader;
}

async function entries(
  backend: Backend,
  ...[keys, env]: Parameters<Backend>
): Promise<[unknown, unknown][]> {
  const outcomes = await backend(keys, env);
  return keys.map((key, index): [unknown, unknown] => [key, outcomes[index]]).reverse();
}

const bare: Kind[] = [
  {
    name: 'list',
    hasDistinctKeys: false,
    create: (backend, options) => new DataLoader(async (keys, env) => backend(keys, env), options),
  },
  {
    name: 'mapped',
    hasDistinctKeys: true,
    create: (backend, options) =>
      DataLoader.mapped(async (keys, env) => new Map(await entries(backend, keys, env)), options),
  },
  {
    name: 'streaming',
    hasDistinctKeys: false,
    create: (backend, options) =>
      DataLoader.streaming(async function* (keys, env) {
        yield* await backend(keys, env);
      }, options),
  },
  {
    name: 'mapped streaming',
    hasDistinctKeys: true,
    create: (backend, options) =>
      DataLoader.mappedStreaming(async function* (keys, env) {
        yield* await entries(backend, keys, env);
      }, options),
  },
  {
    name: 'observer',
    hasDistinctKeys: false,
    create: (backend, options) =>
      DataLoader.streaming(
        fromObserver<unknown, unknown>(async (keys, observer, env) => {
          (await backend(keys, env)).forEach(observer.onNext);
          observer.onCompleted();
        }),
        options,
      ),
  },
  {
    name: 'shared',
    hasDistinctKeys: true,
    create: (backend, { cacheKeyFn, context, maxBatchSize, selectFields, ...own } = {}) =>
      new SharedBatches(async (keys, env) => backend(keys, env), {
        cacheKeyFn,
        context,
        maxBatchSize: own.batch === false ? 1 : maxBatchSize,
        selectFields,
      }).loader(null, own),
  },
];

/** Every kind of loader, bare and delegated. */
export const kinds: Kind[] = bare.flatMap((kind) => [
  kind,
  {
    ...kind,
    name: `delegated ${kind.name}`,
    create: (backend, options) => new DelegatingDataLoader(kind.create(backend, options)),
  },
]);
