import { type RawBuilder, sql } from 'kysely';

/** Each has an index on `products` and one on `category_listings`. `sequence` breaks ties. */
const sorts = {
  OLDEST: { column: 'sequence', direction: 'asc' },
  NEWEST: { column: 'sequence', direction: 'desc' },
  TITLE: { column: 'title_words', direction: 'asc' },
  TITLE_NATURAL: { column: 'natural_order(title_words)', direction: 'asc' },
  PRICE_ASC: { column: 'price', direction: 'asc' },
  PRICE_DESC: { column: 'price', direction: 'desc' },
  /** Within each rank of a search. */
  RELEVANCE: { column: 'sequence', direction: 'asc' },
} as const;

const indexConditions = {
  sequence: 'sequence >= 0',
  title_words: "title_words >= ''",
  'natural_order(title_words)': "category_id <> ''",
  price: 'price >= 0',
};

export type Sort = keyof typeof sorts;

/** Where a product stands in a sorted list. */
export interface Place {
  readonly sortKey: string | number;
  readonly sequence: number;
}

export function sortColumn(sort: Sort): RawBuilder<unknown> {
  return sql.raw(sorts[sort].column);
}

/** For rows that have the columns `"sortKey"` and `sequence`. */
export function orderOf(sort: Sort): RawBuilder<unknown> {
  const { direction } = sorts[sort];
  return sql.raw(`"sortKey" ${direction}, sequence ${direction}`);
}

/**
 * Always true, and the condition of this sort's index on `category_listings` alone. Among many
 * shops the planner takes any category for one row, and would as soon sort all that another gives.
 */
export function inIndexOf(sort: Sort): RawBuilder<boolean> {
  return sql.raw(indexConditions[sorts[sort].column]);
}

/** A comparison that an index answers by seeking, however deep the place is. */
export function comesAfter(sort: Sort, place: Place | undefined): RawBuilder<boolean> {
  if (place === undefined) return sql`true`;
  const { column, direction } = sorts[sort];
  const follows = sql.raw(direction === 'asc' ? '>' : '<');
  return column === 'sequence'
    ? sql`sequence ${follows} ${place.sequence}`
    : sql`(${sortColumn(sort)}, sequence) ${follows} (${place.sortKey}, ${place.sequence})`;
}
