import type { ExportedProduct } from '@pannier/catalog-files';
import { sql } from 'kysely';
import type { Catalog } from '../catalog/tables.js';
import { readCategoryUse } from '../categories/store.js';
import { withAncestors } from '../categories/tree.js';
import { skusOnHand } from '../skus/store.js';

const PAGE_SIZE = 250;

/** Oldest first, so that an import makes them in the same order. It needs a transaction. */
export async function* readProductPages({
  database,
  shopId,
}: Catalog): AsyncGenerator<ExportedProduct[]> {
  await sql`
    declare exported no scroll cursor for
    select product.*,
      array(
        select name from unnest(category_ids) with ordinality as listed (id, place)
        join categories using (id) where shop_id = product.shop_id order by place
      ) as categories,
      ${skusOnHand} as skus
    from products product where shop_id = ${sql.lit(shopId)} order by sequence
  `.execute(database);
  for (;;) {
    const fetch = sql<ExportedProduct>`fetch ${sql.lit(PAGE_SIZE)} from exported`;
    const { rows } = await fetch.execute(database);
    if (rows.length === 0) return;
    yield rows;
  }
}

export interface CatalogCounts {
  products: number;
  skus: number;
  /** Categories without a product in or below them, for which a file has no place. */
  emptyCategories: number;
  /** The most that any SKU has. */
  optionCount: number;
}

export async function countCatalog({ database, shopId }: Catalog): Promise<CatalogCounts> {
  const { rows } = await sql<CatalogCounts>`
    select (select count(*) from products where shop_id = ${shopId}) as products, count(*) as skus,
      coalesce(max(jsonb_array_length(options)), 0) as "optionCount"
    from skus where shop_id = ${shopId}`.execute(database);
  const categories = await readCategoryUse({ database, shopId }, 'all');
  const kept = withAncestors(categories.filter(({ isFilled }) => isFilled));
  const emptyCategories = categories.filter(({ name }) => !kept.has(name)).length;
  return { ...(rows[0] as CatalogCounts), emptyCategories };
}
