import { sql } from 'kysely';
import type { Catalog } from '../catalog/tables.js';
import { readCategoryTree } from '../categories/tree.js';
import type { Sitemap } from '../generated/resolvers.js';

/** Far below the protocol's 50,000, so that rendering a part does not hold up a gateway. */
const partSize = 2500;

export async function readSitemap(catalog: Catalog, part: number): Promise<Sitemap | null> {
  if (part < 1) return null;
  const skipped = (part - 1) * partSize;
  const visible = sql`products where shop_id = ${catalog.shopId} and not hidden`;
  // Earlier parts are skipped in the index alone. The planner is not shown how many rows are
  // wanted, or it would sort all of a shop that it takes for a small one.
  const { rows } = await sql<{ count: number; products: Sitemap['products'] }>`
    select (select count(*) from ${visible}) as count, to_json(array(
      select json_build_object('id', id, 'handle', handle) from ${visible} and sequence >= (
        select sequence from ${visible} order by sequence offset (select ${skipped}::bigint) limit 1
      )
      order by sequence limit (select ${partSize}::integer)
    )) as products`.execute(catalog.database);
  const [{ count, products }] = rows as [(typeof rows)[number]];
  const categories = await readCategoryTree(catalog);

  const partCount = Math.ceil(Math.max(count, categories.length, 1) / partSize);
  const categoryIds = categories.slice(skipped, skipped + partSize).map(({ id }) => id);
  return part > partCount ? null : { partCount, categoryIds, products };
}
