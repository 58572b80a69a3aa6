import { type RawBuilder, sql } from 'kysely';

/** Names a row among those of all shops, in a loader, a cache or a notification. */
export function toKey(shopId: string, id: string): string {
  return `${shopId}/${id}`;
}

/** A handle has no slash, so the first one ends it. */
export function fromKey(key: string): [shopId: string, id: string] {
  const slash = key.indexOf('/');
  return [key.slice(0, slash), key.slice(slash + 1)];
}

/** A row that was joined with `wanted`, and selects its `place`. */
export type Placed<Row> = Row & { readonly place: number };

/**
 * The table `wanted`, to join with: the `shop_id`, the id and the `place` of each key, from 1. The
 * planner is not shown how many there are, so it settles on one plan for all batches.
 */
export function wanted(keys: readonly string[], idColumn = 'id'): RawBuilder<unknown> {
  return sql`(
    select place, split_part(key, '/', 1) as shop_id,
      substr(key, strpos(key, '/') + 1) as ${sql.raw(idColumn)}
    from unnest((select ${keys}::text[])) with ordinality as listed (key, place)
  ) wanted`;
}

/** Beside `wanted`: the value that belongs to each key, as `jsonb`. */
export function atPlace(values: readonly unknown[]): RawBuilder<unknown> {
  return sql`(${JSON.stringify(values)}::jsonb -> (place::integer - 1))`;
}

export function byKey<Row>(
  keys: readonly string[],
  rows: readonly Placed<Row>[],
): Map<string, Row> {
  return new Map(rows.map((row) => [keys[row.place - 1] as string, row]));
}
