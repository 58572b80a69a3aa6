import { type Fields, Selection } from '../batches/selection.js';
import type { Named } from '../options/mistakes.js';
import { optional, type Rule } from '../options/rules.js';
import type { LoaderBatch } from './loader-batch.js';
import type { OpenBatches } from './open-batches.js';

const aFieldList: Rule = {
  expected: 'an array or a Set of field names',
  accepts: (value) => Array.isArray(value) || value instanceof Set,
};

export function readFields(owner: Named, keyContext: unknown): Fields {
  return optional(owner, 'The second argument of load', keyContext, aFieldList) as Fields;
}

/** Knows which fields each cached load has. One that it does not know, a primed one, has all. */
export class FieldTracker<K> {
  readonly #batches: OpenBatches<K>;
  readonly #selections = new WeakMap<Promise<unknown>, Selection>();
  /** Of a load that is being replaced. The new one asks for these too, so the cache only gains. */
  #outgrown: Selection | undefined;

  constructor(batches: OpenBatches<K>) {
    this.#batches = batches;
  }

  /** Whether a cached load will have these fields. If it has not left yet, it is made to. */
  satisfy(cached: Promise<unknown>, fields: Fields): boolean {
    const selection = this.#selections.get(cached);
    if (!selection || selection.covers(fields)) return true;

    const batch = this.#batches.batchOf(cached);
    if (batch && batch.stage !== 'taken') {
      selection.add(fields);
      return true;
    }
    this.#outgrown = selection;
    return false;
  }

  add(batch: LoaderBatch<K>, load: Promise<unknown>, fields: Fields): void {
    const selection = (batch.selection ??= new Selection()).add(fields);
    if (this.#outgrown) selection.add(this.#outgrown.fields);
    this.#outgrown = undefined;
    this.#selections.set(load, selection);
  }
}
