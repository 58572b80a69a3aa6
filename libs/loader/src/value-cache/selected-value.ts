/** What a loader with `selectFields` keeps in a value cache. `null` stands for all fields. */
export interface SelectedValue<V> {
  readonly fields: readonly string[] | null;
  readonly value: V;
}

export function isSelectedValue(stored: unknown): stored is SelectedValue<unknown> {
  const fields = (stored as Partial<SelectedValue<unknown>> | null | undefined)?.fields;
  return fields === null || Array.isArray(fields);
}
