import { describe, mistake, type Named } from '../options/mistakes.js';
import type { Settings } from '../options/settings.js';
import { isArrayLike } from '../sources/promised-sources.js';

interface Loader<V> extends Named {
  load(key: unknown, keyContext?: unknown): Promise<V>;
}

/** Loads a list or a `Map` of keys through `load`, which a subclass may have overridden. */
export function loadEach<V>(
  loader: Loader<V>,
  { selectFields }: Settings,
  method: string,
  keys: unknown,
  contexts: ArrayLike<unknown> | undefined,
  gather: (loads: Promise<V>[]) => Promise<unknown[]>,
): Promise<unknown> {
  if (keys instanceof Map) {
    const pairs = [...(keys as Map<unknown, unknown>)];
    const values = gather(pairs.map(([key, context]) => loader.load(key, context)));
    return values.then((list) => new Map(pairs.map(([key], index) => [key, list[index]])));
  }
  if (!isArrayLike(keys)) {
    const rule = `The loader.${method}() function must be called with Array<key>`;
    throw mistake(loader, `${rule} but got: ${describe(keys)}.`);
  }
  const isOneForAll = selectFields && isListOfNames(contexts);
  const loads = new Array<Promise<V>>(keys.length);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    const context = isOneForAll ? contexts : contexts?.[index];
    loads[index] = context === undefined ? loader.load(key) : loader.load(key, context);
  }
  return gather(loads);
}

function isListOfNames(value: unknown): boolean {
  return (
    value instanceof Set ||
    (Array.isArray(value) && value.every((name) => typeof name === 'string'))
  );
}
