import { type Fields, hasFields, uniteFields } from '../batches/fields.js';
import { optional, rule } from '../options/rules.js';
import type { Settings } from '../options/settings.js';
import type { Origin, PromiseCache } from './promise-cache.js';

interface Found {
  readonly cached?: Promise<unknown>;
  readonly origin?: Origin;
  /** After a miss with `selectFields`, what has to be fetched. */
  readonly fields?: Fields;
}

const aFieldList = rule(
  'an array or a Set of field names',
  (value) => Array.isArray(value) || value instanceof Set,
);

/** With `selectFields`, a cached promise counts only if it will have the fields that a load names. */
export function lookUp(
  { owner, selectFields }: Settings,
  cache: PromiseCache | undefined,
  cacheKey: unknown,
  keyContext: unknown,
): Found {
  const cached = cache?.get(cacheKey);
  const origin = cached && cache?.isNoting ? cache.originOf(cached, cacheKey) : undefined;
  if (!selectFields) return { cached, origin };

  const names = optional(owner, 'The second argument of load', keyContext, aFieldList);
  const fields = names === undefined ? names : [...(names as Iterable<string>)];
  if (!origin) return { fields };
  if (origin.isWaiting) origin.fields = uniteFields(origin.fields, fields);
  // What takes its place asks for its fields too, so the cache only gains.
  return hasFields(origin.fields, fields)
    ? { cached, origin }
    : { fields: uniteFields(fields, origin.fields) };
}
