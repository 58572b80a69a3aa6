import { type RawBuilder, sql } from 'kysely';
import type { Catalog } from '../catalog/tables.js';
import { columnsOf, type Product, type ProductField } from '../products/store.js';
import { hasWords, productsWithWords } from './search.js';
import { comesAfter, inIndexOf, orderOf, type Place, type Sort, sortColumn } from './sorts.js';

/** Which products are in a list, apart from its category. */
export interface ListFilter {
  readonly includeHidden: boolean;
  readonly words: readonly string[] | undefined;
}

export interface PageQuery extends ListFilter {
  readonly sort: Sort;
  readonly after: Place | undefined;
  readonly limit: number;
  readonly fields: readonly ProductField[];
}

/** The categories whose lists one statement reads. The whole catalog is the one list `[null]`. */
export type Lists = readonly (string | null)[];

/** `version` is that of its shop, at the moment when it was read. */
export type ListedProduct = Product & Place & { readonly version: number };

type Fragment = RawBuilder<unknown>;

/** How far down the list a search looks, in pages, before it turns to the word index. */
const pagesToTry = 40;

/** Gives one page of each list, in the order of `lists`. */
export async function readPages(
  { database, shopId }: Catalog,
  lists: Lists,
  query: PageQuery,
): Promise<ListedProduct[][]> {
  const source = sourceOf(shopId, lists);
  const entries = query.words
    ? searchEntries(source, query, query.words)
    : nextEntries(source, query, query.limit);
  // `limit 1` keeps each product a look-up by key, where a join might be planned as a scan.
  const { rows } = await sql<ListedProduct & { listNumber: number }>`
    select list.number as "listNumber", "sortKey", sequence, product.*,
      (select version from shops where shop_id = ${shopId}) as version
    from ${numbered(lists)},
      lateral (${entries}) entry,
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
  const { table, isInList, isMatchInList } = sourceOf(shopId, lists);
  const members = filter.words
    ? sql`${productsWithWords(shopId, filter.words)} found where ${isMatchInList}`
    : sql`${table} where ${isInList('OLDEST')}`;
  const { rows } = await sql<{ count: number }>`
    select (select count(*) from ${members} and ${isShown(filter)}) as count
    from ${numbered(lists)} order by list.number`.execute(database);
  return rows.map(({ count }) => count);
}

interface Source {
  shopId: string;
  /** Has an index for each sort. */
  table: Fragment;
  id: Fragment;
  isInList: (sort: Sort) => Fragment;
  /** The same for a row that the word index found. */
  isMatchInList: Fragment;
}

function sourceOf(shopId: string, lists: Lists): Source {
  const isInShop = sql`shop_id = ${shopId}`;
  if (lists[0] === null) {
    return {
      shopId,
      table: sql`products`,
      id: sql`id`,
      isInList: () => isInShop,
      isMatchInList: sql`true`,
    };
  }
  return {
    shopId,
    table: sql`category_listings`,
    id: sql`product_id`,
    isInList: (sort) => sql`${isInShop} and category_id = list.category_id and ${inIndexOf(sort)}`,
    isMatchInList: sql`list.category_id = any(category_ids)`,
  };
}

function numbered(lists: Lists): Fragment {
  return sql`unnest(${lists}::text[]) with ordinality list (category_id, number)`;
}

function isShown({ includeHidden }: ListFilter): Fragment {
  return includeHidden ? sql`true` : sql`not hidden`;
}

/**
 * Hidden and visible products lie in two ranges of an index, so a list of both merges the two. The
 * planner is not shown the limit, or it would sort all of a shop that it takes for a small one.
 */
function nextEntries({ table, id, isInList }: Source, query: PageQuery, limit: number): Fragment {
  const { sort, after, includeHidden } = query;
  const firstFew = sql`order by ${orderOf(sort)} limit (select ${limit}::integer)`;
  const range = (isInRange: Fragment): Fragment => sql`
    select ${id} as id, ${sortColumn(sort)} as "sortKey", sequence, title_words from ${table}
    where ${isInList(sort)} and ${isInRange} and ${comesAfter(sort, after)} ${firstFew}`;
  const visible = range(sql`not hidden`);
  return includeHidden ? sql`(${visible}) union all (${range(sql`hidden`)}) ${firstFew}` : visible;
}

/**
 * The word index gives its matches in no order, so all must be read to find the first few. That is
 * quick for a rare word and a scan for a common one. But a common word fills a page from the next
 * stretch of the list, so that is tried first, and the index is asked only when it falls short.
 */
function searchEntries(source: Source, query: PageQuery, words: readonly string[]): Fragment {
  const { sort, after, limit } = query;
  const firstFew = sql`order by ${orderOf(sort)} limit ${limit}`;
  const isPageFull = sql`(select count(*) from nearby) = ${limit}`;
  return sql`
    with nearby as materialized (
      select id, "sortKey", sequence
      from (${nextEntries(source, query, limit * pagesToTry)}) stretch
      where ${hasWords(words)} ${firstFew}
    )
    select * from nearby where ${isPageFull}
    union all (
      select id, ${sortColumn(sort)} as "sortKey", sequence
      from ${productsWithWords(source.shopId, words)} found
      where not ${isPageFull} and ${source.isMatchInList} and ${isShown(query)}
        and ${comesAfter(sort, after)}
      ${firstFew}
    )`;
}
