import { type RawBuilder, sql } from 'kysely';
import type { ListFilter } from './filter.js';
import { inIndexOf } from './sorts.js';

export type Fragment = RawBuilder<unknown>;

/** One shop's list, for SQL that has the table `list` with its `category_ids`. */
export interface Scope extends Omit<ListFilter, 'search'> {
  readonly shopId: string;
  readonly isInCategory: boolean;
  /** The `tsquery` of the search. */
  readonly terms: Fragment | undefined;
}

/**
 * The table `product`, with the `where` that keeps the list's members. They come in no order, from
 * the index that has the fewest. The planner is left no choice, since it guesses badly at prefixes
 * and at the sizes of shops.
 */
export function findMatches(scope: Scope, { testsSkus = true } = {}): Fragment {
  const sources = listSources(scope);
  if (sources.length === 0) {
    return sql`(select * from products where ${isShown(scope)}) product where true`;
  }
  // A lone source needs no second test, but for the SKUs of hidden products.
  const isSettled = sources.length === 1 && !(scope.offer && scope.includeHidden);
  return sql`(select distinct product_id from (${narrowestOf(sources)}) ids order by 1) found,
      lateral (
        select * from products where shop_id = ${scope.shopId} and id = found.product_id offset 0
      ) product
    where ${scope.includeHidden ? sql`true` : sql`not product.hidden`}
      and ${scope.isInCategory ? sql`product.category_ids && list.category_ids` : sql`true`}
      and ${isSettled ? sql`true` : hasTerms(scope)}
      and ${testsSkus && !isSettled ? hasSku(scope) : sql`true`}`;
}

/** This and the next test the row `product`, which needs only `id` and `hidden`. */
export function hasTerms({ shopId, terms }: Scope): Fragment {
  if (!terms) return sql`true`;
  return sql`(
    select terms from product_terms where shop_id = ${shopId} and product_id = product.id
  ) @@ ${terms}`;
}

export function hasSku(scope: Scope): Fragment {
  if (!scope.offer && scope.options.length === 0) return sql`true`;
  return sql`exists (select ${matchingSkus(scope)} offset 0)`;
}

/** The `from` and `where` of those SKUs of the row `product` that meet the filter. */
export function matchingSkus({ shopId, includeHidden, offer, options }: Scope): Fragment {
  const conditions = options.map(({ key, values }) => {
    const alternatives = values.map((value) => JSON.stringify([{ key, value }]));
    return sql`options @> any(${alternatives}::jsonb[])`;
  });
  if (!includeHidden) conditions.push(sql`not hidden`);
  if (offer) {
    // `+ 0` keeps the planner from the index of prices.
    conditions.push(sql`price + 0 between ${offer.minPrice} and ${offer.maxPrice}
      and (available and not product.hidden) = any(${offer.available})`);
  }
  return sql`from skus where shop_id = ${shopId} and product_id = product.id
    and ${sql.join([sql`true`, ...conditions], sql` and `)}`;
}

/** Naming both values of `hidden` lets an index serve that has further columns. */
export function isShown({ shopId, includeHidden }: Scope): Fragment {
  return sql`shop_id = ${shopId} and ${includeHidden ? sql`hidden in (false, true)` : sql`not hidden`}`;
}

/**
 * No limit, but the planner expects one. After an `order by`, it then reads no more of an index than
 * is asked for.
 */
const rowByRow = sql`limit (select null::integer)`;

/** The `product_id` of each product in the list's categories, once for each that it is in. */
export function categoryMembers(scope: Scope): Fragment {
  return sql`
    select product_id from unnest(list.category_ids) category, lateral (
      select product_id from category_listings
      where ${isShown(scope)} and category_id = category and ${inIndexOf('OLDEST')}
      order by hidden, sequence ${rowByRow}
    ) listing`;
}

/** Each gives the `product_id` of all matches, and perhaps of others. The likely narrowest comes first. */
function listSources(scope: Scope): Fragment[] {
  const { shopId, terms, isInCategory, options, offer, includeHidden } = scope;
  const sources: Fragment[] = [];
  if (terms) sources.push(sql`select product_id from product_terms where terms @@ ${terms}`);
  if (isInCategory) sources.push(categoryMembers(scope));
  for (const { key, values } of options) {
    sources.push(sql`
      select product_id from unnest(${values}::text[]) wanted, lateral (
        select product_id from product_options
        where ${isShown(scope)} and key = ${key} and key >= ''
          and value between wanted and wanted order by value ${rowByRow}
      ) option`);
  }
  if (offer) {
    sources.push(sql`
      select product_id from unnest(${offer.available}::boolean[]) wanted, lateral (
        (select product_id from skus
        where shop_id = ${shopId} and available = wanted and price >= 0
          and (${includeHidden} or not hidden)
          and price between (select ${offer.minPrice}::bigint) and (select ${offer.maxPrice}::bigint)
        order by price ${rowByRow})
        union all select id from products
        where ${includeHidden} and not wanted and shop_id = ${shopId} and hidden offset 0
      ) sku`);
  }
  return sources;
}

/** Counts each a little further in turn, and takes the first that ends. */
function narrowestOf(sources: readonly Fragment[]): Fragment {
  if (sources.length === 1) return sources[0] as Fragment;
  const sizes = sources.map(
    (ids, at) => sql`select ${sql.lit(at)} as source, count(*) from (${ids} limit most) few`,
  );
  const choices = sources.map(
    (ids, at) =>
      sql`select * from (${ids} offset 0) ids where ${sql.lit(at)} = coalesce((table narrowest), 0)`,
  );
  return sql`
    with narrowest as materialized (
      select source from unnest(array[250, 1500, 9000, 54000]) most,
        lateral (${sql.join(sizes, sql` union all `)} offset 0) size
      where count < most limit 1
    ) ${sql.join(choices, sql` union all `)}`;
}
