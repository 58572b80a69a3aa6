import type { ExportedProduct } from '@pannier/catalog-files';
import { sql } from 'kysely';
import type { CatalogSql } from '../catalog/tables.js';
import { skusOnHand } from '../skus/store.js';

const PAGE_SIZE = 250;

/** Oldest first, so that an import makes them in the same order. It needs a transaction. */
export async function* readProductPages(snapshot: CatalogSql): AsyncGenerator<ExportedProduct[]> {
  await sql`
    declare exported no scroll cursor for
    select product.*,
      array(
        select name from unnest(category_ids) with ordinality as listed (id, place)
        join categories using (id) order by place
      ) as categories,
      ${skusOnHand} as skus
    from products product order by sequence
  `.execute(snapshot);
  for (;;) {
    const fetch = sql<ExportedProduct>`fetch ${sql.lit(PAGE_SIZE)} from exported`;
    const { rows } = await fetch.execute(snapshot);
    if (rows.length === 0) return;
    yield rows;
  }
}

export interface CatalogCounts {
  products: number;
  skus: number;
  /** Categories without a product, for which a file has no place. */
  emptyCategories: number;
  /** The most that any SKU has. */
  optionCount: number;
}

export async function countCatalog(snapshot: CatalogSql): Promise<CatalogCounts> {
  const { rows } = await sql<CatalogCounts>`
    select (select count(*) from products) as products, count(*) as skus,
      coalesce(max(jsonb_array_length(options)), 0) as "optionCount",
      (
        select count(*) from categories
        where not exists (select from category_listings where category_id = categories.id)
      ) as "emptyCategories"
    from skus`.execute(snapshot);
  return rows[0] as CatalogCounts;
}
