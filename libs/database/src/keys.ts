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

/**
 * The table `wanted`, of `key`, its `place` from 1, `shop_id` and the id, to join with. The planner is not shown how many
 * keys there are, so it settles on one plan in place of planning each batch.
 */
export function wanted(keys: readonly string[], idColumn = 'id'): RawBuilder<unknown> {
  return sql`(
    select key, place, split_part(key, '/', 1) as shop_id,
      substr(key, strpos(key, '/') + 1) as ${sql.ref(idColumn)}
    from unnest((select ${keys}::text[])) with ordinality as listed (key, place)
  ) wanted`;
}

export function byKey<Row extends { key: string }>(rows: readonly Row[]): Map<string, Row> {
  return new Map(rows.map((row) => [row.key, row]));
}
