import { type Fields, hasFields, uniteFields } from '../batches/fields.js';
import type { Named } from '../options/mistakes.js';
import { optional, rule } from '../options/rules.js';
import type { Origin } from './origins.js';

const aFieldList = rule(
  'an array or a Set of field names',
  (value) => Array.isArray(value) || value instanceof Set,
);

/**
 * Gives the fields that a load has to fetch, or `false` if the cached promise with this origin will
 * have those that it names.
 */
export function fieldsToFetch(owner: Named, keyContext: unknown, origin?: Origin): Fields | false {
  const names = optional(owner, 'The second argument of load', keyContext, aFieldList);
  const fields = names === undefined ? names : [...(names as Iterable<string>)];
  if (!origin) return fields;
  if (origin.isWaiting) origin.fields = uniteFields(origin.fields, fields);
  // What takes its place asks for its fields too, so the cache only gains.
  return !hasFields(origin.fields, fields) && uniteFields(fields, origin.fields);
}
