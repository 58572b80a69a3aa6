import type { OptionPair } from '@pannier/catalog-files';
import { sql } from 'kysely';
import { compareNames } from '../catalog/compare-names.js';
import type { Catalog } from '../catalog/tables.js';
import type { ListFilter } from './filter.js';
import { type Lists, numbered, scopeOf } from './lists.js';
import { findMatches, type Fragment, isShown, matchingSkus, type Scope } from './matches.js';

type Facet = OptionPair & { readonly count: number };

/** The commonest stay. */
const mostFacets = 5000;

/** Gives those of each list, in the order of `lists`. */
export async function readFacets(
  { database, shopId }: Catalog,
  lists: Lists,
  filter: ListFilter,
): Promise<Facet[][]> {
  const scope = scopeOf(shopId, lists, filter);
  const keys = scope.options.map(({ key }) => key);
  const counts = keys.map((key) => {
    const options = scope.options.filter((choice) => choice.key !== key);
    return countOptions({ ...scope, options }, sql`key = ${key}`);
  });
  counts.push(countOptions(scope, sql`key <> all(${keys}::text[])`));
  const { rows } = await sql<{ facets: Facet[] | null }>`
    select (
      select json_agg(facet) from (
        ${sql.join(counts, sql` union all `)} order by count desc, key, value limit ${mostFacets}
      ) facet
    ) as facets
    from ${numbered(scope, lists)} order by list.number`.execute(database);
  return rows.map(({ facets }) =>
    (facets ?? []).sort(
      (one, other) => compareNames(one.key, other.key) || compareNames(one.value, other.value),
    ),
  );
}

/** How many of the matches have each value of the wanted keys, in a SKU that meets the filter. */
function countOptions(scope: Scope, isWanted: Fragment): Fragment {
  const isBySku = scope.offer !== undefined || scope.options.length > 0;
  const inShop = sql`from option_counts where ${isShown(scope)} and ${isWanted} and count > 0`;
  if (!isBySku && !scope.terms && !scope.isInCategory) {
    return sql`select key, value, sum(count) as count ${inShop} group by key, value`;
  }
  const options = isBySku
    ? sql`select distinct key collate "C", value collate "C"
        from (select options ${matchingSkus(scope)}) sku,
          jsonb_to_recordset(options) option (key text, value text)`
    : sql`select key, value from product_options
        where ${isShown(scope)} and product_id = product.id offset 0`;
  return sql`
    select key, value, count(*)
    from (select id, hidden from ${findMatches(scope, { testsSkus: false })}) product,
      lateral (${options}) option
    where exists (select ${inShop}) and ${isWanted} group by key, value`;
}
