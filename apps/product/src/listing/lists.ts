import { sql } from 'kysely';
import type { ListFilter } from './filter.js';
import type { Fragment, Scope } from './matches.js';

/** The categories whose lists one statement reads. The whole catalog is the one list `[null]`. */
export type Lists = readonly (string | null)[];

export function scopeOf(shopId: string, lists: Lists, { search, ...filter }: ListFilter): Scope {
  const terms = search && sql`(select ${search.matches}::tsquery)`;
  return { shopId, isInCategory: lists[0] !== null, terms, ...filter };
}

/** The table `list`, with the `number` of each, from 1, and its `category_ids`. */
export function numbered({ shopId, includeChildren }: Scope, lists: Lists): Fragment {
  const below = sql`array(
    select id from categories where shop_id = ${shopId} and starts_with(name, (
      select name || ' > ' from categories where shop_id = ${shopId} and id = category_id
    ))
  )`;
  return sql`(
    select number, array[category_id] ${includeChildren ? sql`|| ${below}` : sql``} as category_ids
    from unnest(${lists}::text[]) with ordinality listed (category_id, number) offset 0
  ) list`;
}
