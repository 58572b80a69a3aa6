import { sql } from 'kysely';
import type { Catalog } from '../catalog/tables.js';
import { columnsOf, type Product, type ProductField } from '../products/store.js';
import { isNarrowed, type ListFilter } from './filter.js';
import { type Lists, numbered, scopeOf } from './lists.js';
import {
  categoryMembers,
  findMatches,
  type Fragment,
  hasSku,
  hasTerms,
  type Scope,
} from './matches.js';
import { comesAfter, inIndexOf, orderOf, type Place, type Sort, sortColumn } from './sorts.js';

export interface PageQuery extends ListFilter {
  readonly sort: Sort;
  readonly after: Place | undefined;
  readonly limit: number;
  readonly fields: readonly ProductField[];
}

/** `version` is that of its shop, at the moment when it was read. */
export type ListedProduct = Product & Place & { readonly version: number };

type Stretch = Pick<PageQuery, 'sort' | 'limit'> & { readonly isAhead: Fragment };

/** How far down the list a search or a filter looks, in pages, before it turns to an index. */
const pagesToTry = 20;

/** Gives one page of each list, in the order of `lists`. */
export async function readPages(
  { database, shopId }: Catalog,
  lists: Lists,
  query: PageQuery,
): Promise<ListedProduct[][]> {
  const scope = scopeOf(shopId, lists, query);
  // `limit 1` keeps each product a look-up by key, where a join might be planned as a scan.
  const { rows } = await sql<ListedProduct & { listNumber: number }>`
    select list.number as "listNumber", "sortKey", sequence, product.*,
      (select version from shops where shop_id = ${shopId}) as version
    from ${numbered(scope, lists)},
      lateral (${pageEntries(scope, query)}) entry,
      lateral (
        select ${columnsOf(query.fields)} from products
        where shop_id = ${shopId} and id = entry.id limit 1
      ) product
    order by ${orderOf(query.sort)}`.execute(database);

  const pages = lists.map((): ListedProduct[] => []);
  for (const row of rows) pages[row.listNumber - 1]?.push(row);
  return pages;
}

/** Gives the length of each list, in the order of `lists`. */
export async function countProducts(
  { database, shopId }: Catalog,
  lists: Lists,
  filter: ListFilter,
): Promise<number[]> {
  const scope = scopeOf(shopId, lists, filter);
  const count =
    scope.isInCategory && !isNarrowed(filter)
      ? sql`count(distinct product_id) from (${categoryMembers(scope)}) members`
      : sql`count(*) from ${findMatches(scope)}`;
  const { rows } = await sql<{ count: number }>`
    select (select ${count}) as count from ${numbered(scope, lists)} order by list.number
  `.execute(database);
  return rows.map((row) => row.count);
}

/** The `id`, `"sortKey"` and `sequence` of each product on a page. */
function pageEntries(scope: Scope, query: PageQuery): Fragment {
  const { sort, after, limit, search } = query;
  if (sort !== 'RELEVANCE' || !search) {
    const stretch = { sort, limit, isAhead: comesAfter(sort, after) };
    return isNarrowed(query) ? nextMatches(scope, stretch) : nextEntries(scope, stretch);
  }
  // Each rank is a list of its own, oldest first, and is read only while the page has room.
  const { sortKey = 0, sequence = 0 } = after ?? {};
  const isAhead = sql`sequence > case when rank = ${sortKey} then ${sequence}::bigint else 0 end`;
  return sql`
    select id, rank as "sortKey", sequence
    from unnest(${search.ranks}::tsquery[]) with ordinality ranks (query, rank), lateral (
      ${nextMatches({ ...scope, terms: sql`ranks.query` }, { sort, limit, isAhead })}
    ) entry
    where rank >= ${sortKey} limit (select ${limit}::integer)`;
}

/**
 * Each category's hidden and visible products are a range of an index, and a list merges its ranges.
 * The planner is not shown the limit, or it would sort all of a shop that it takes for a small one.
 */
function nextEntries(scope: Scope, { sort, limit, isAhead }: Stretch): Fragment {
  const { shopId, isInCategory, includeHidden, includeChildren } = scope;
  const firstFew = sql`order by ${orderOf(sort)} limit (select ${limit}::integer)`;
  const members = isInCategory
    ? sql`product_id as id from category_listings
        where category_id = category and ${inIndexOf(sort)}`
    : sql`id from products where true`;
  const range = (isInRange: Fragment): Fragment => sql`
    select ${sortColumn(sort)} as "sortKey", sequence, hidden, ${members}
      and shop_id = ${shopId} and ${isInRange} and ${isAhead} ${firstFew}`;
  const visible = range(sql`not hidden`);
  const entries = includeHidden
    ? sql`(${visible}) union all (${range(sql`hidden`)}) ${firstFew}`
    : visible;
  if (!isInCategory) return entries;
  return sql`
    select ${includeChildren ? sql`distinct` : sql``} entry.*
    from unnest(list.category_ids) category, lateral (${entries}) entry ${firstFew}`;
}

/**
 * An index gives its matches in no order, so all must be read to find the first few. That is quick
 * for rare ones and a scan for common ones. But those fill a page from the next stretch of the list,
 * so that is tried first, and an index is asked only when it falls short.
 */
function nextMatches(scope: Scope, { sort, limit, isAhead }: Stretch): Fragment {
  const length = limit * pagesToTry;
  const firstFew = sql`order by ${orderOf(sort)} limit (select ${limit}::integer)`;
  const isEnough = sql`(
    (select count(*) from nearby) = ${limit} or (select count(*) from stretch) < ${length}
  )`;
  return sql`
    with stretch as materialized (${nextEntries(scope, { sort, limit: length, isAhead })}),
    nearby as materialized (
      select id, "sortKey", sequence from stretch product
      where ${hasTerms(scope)} and ${hasSku(scope)} limit ${limit}
    )
    select * from nearby where ${isEnough}
    union all select * from (
      select id, ${sortColumn(sort)} as "sortKey", sequence
      from ${findMatches(scope)} and ${isAhead} ${firstFew}
    ) found where not ${isEnough}`;
}
