import { Selection } from '../batches/selection.js';

/** What a loader with `selectFields` keeps in a value cache. `null` stands for all fields. */
export interface SelectedValue<V> {
  readonly fields: readonly string[] | null;
  readonly value: V;
}

export function toSelectedValue(value: unknown, { fields }: Selection): SelectedValue<unknown> {
  return { fields: fields ? [...fields] : null, value };
}

export function isSelectedValue(stored: unknown): stored is SelectedValue<unknown> {
  const fields = (stored as Partial<SelectedValue<unknown>> | null | undefined)?.fields;
  return fields === null || Array.isArray(fields);
}

export function hasFields(stored: SelectedValue<unknown>, needed: Selection): boolean {
  if (stored.fields === null) return true;
  if (!needed.fields) return false;
  for (const field of needed.fields) if (!stored.fields.includes(field)) return false;
  return true;
}

/** Adds the fields that the cache has for these keys, so that a new entry never has fewer. */
export function widen(needed: Selection, outgrown: readonly unknown[]): Selection {
  const selection = new Selection().add(needed.fields);
  for (const stored of outgrown) {
    if (isSelectedValue(stored)) selection.add(stored.fields ?? undefined);
  }
  return selection;
}
