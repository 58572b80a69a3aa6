import { type Fields, hasFields, uniteFields } from '../batches/fields.js';
import { optional, rule } from '../options/rules.js';
import type { Settings } from '../options/settings.js';
import type { PromiseCache } from './promise-cache.js';

const aFieldList = rule(
  'an array or a Set of field names',
  (value) => Array.isArray(value) || value instanceof Set,
);

/** Gives the cached promise if it will have the fields that a load names, else the fields to fetch. */
export function selectFields(
  { owner }: Settings,
  cache: PromiseCache | undefined,
  cached: Promise<unknown> | undefined,
  cacheKey: unknown,
  keyContext: unknown,
): [cached?: Promise<unknown>, fields?: Fields] {
  const names = optional(owner, 'The second argument of load', keyContext, aFieldList);
  const fields = names === undefined ? names : [...(names as Iterable<string>)];
  const origin = cached && cache?.originOf(cached, cacheKey);
  if (!origin) return [undefined, fields];

  if (origin.isWaiting) origin.fields = uniteFields(origin.fields, fields);
  // What takes its place asks for its fields too, so the cache only gains.
  return hasFields(origin.fields, fields)
    ? [cached]
    : [undefined, uniteFields(fields, origin.fields)];
}
