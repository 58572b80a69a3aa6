import { type Entry, keysOf } from '../batches/batch.js';
import { groupBy, keyMatcher } from '../batches/equal-keys.js';
import { describe, type Named } from '../options/mistakes.js';
import { aFunction, required } from '../options/rules.js';
import type { Source } from '../options/settings.js';
import { checkKeyOrder, didNotReturn, functionSource, wrongFunction } from './source.js';

const list = functionSource('Promise<Array<value>>', false, (values, batch, settings, keys) => {
  if (!isArrayLike(values)) throw didNotReturn(settings, 'a Promise of an Array', values);
  if (values.length !== batch.entries.length) {
    throw wrongFunction(
      settings,
      'the function did not return a Promise of an Array of the same length as the Array of ' +
        `keys.\n\nKeys:\n${describe(keysOf(batch))}\n\nValues:\n${describe(values)}`,
    );
  }
  checkKeyOrder(batch, settings, keys);
  const { entries } = batch;
  for (let at = 0; at < entries.length; at++) batch.answer(entries[at] as Entry, values[at]);
});

export const listSource: Source = { ...list, isPlain: true };

export const mappedSource = functionSource(
  'Promise<Map<key, value>>',
  true,
  (result, batch, settings) => {
    let values = result as ReadonlyMap<unknown, unknown>;
    if (typeof values?.get !== 'function' || !values[Symbol.iterator]) {
      throw didNotReturn(settings, 'a Promise of a Map', result);
    }
    const matchKeyOf = keyMatcher(batch, settings);
    if (settings.cacheKeyFn) {
      values = new Map([...values].map(([key, value]) => [matchKeyOf(key), value]));
    }
    for (const entry of batch.entries) {
      batch.answer(entry, values.get(matchKeyOf(entry.key)) ?? null);
    }
  },
);

export const groupedSource = functionSource(
  'Promise<Array<row>>',
  true,
  (rows, batch, settings) => {
    if (!Array.isArray(rows)) throw didNotReturn(settings, 'a Promise of an Array', rows);
    const matchKeyOf = keyMatcher(batch, settings);
    const groups = groupBy(rows, (row) => matchKeyOf(settings.keyOf?.(row)));
    for (const entry of batch.entries) {
      batch.answer(entry, groups.get(matchKeyOf(entry.key)) ?? []);
    }
  },
);

export function withKeyOf<Options extends Named & { keyOf: unknown }>(options: Options): Options {
  required(options ?? {}, 'keyOf', options?.keyOf, aFunction);
  return options;
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const { length } = value as { length?: unknown };
  return length === 0 || (typeof length === 'number' && Object.hasOwn(value, length - 1));
}
