import { sql, type Selectable } from 'kysely';
import type { CatalogSql, ProductsTable, SkusTable } from '../catalog/tables.js';

const PAGE_SIZE = 250;

export type ExportedSku = Selectable<SkusTable>;

export interface ExportedProduct extends Selectable<ProductsTable> {
  readonly categories: readonly string[];
  readonly skus: readonly ExportedSku[];
}

/** Oldest first, so that an import makes them in the same order. It needs a transaction. */
export async function* readProductPages(snapshot: CatalogSql): AsyncGenerator<ExportedProduct[]> {
  await sql`
    declare exported no scroll cursor for
    select product.*,
      array(
        select name from unnest(category_ids) with ordinality as listed (id, place)
        join categories using (id) order by place
      ) as categories,
      (select json_agg(skus order by position) from skus where product_id = product.id) as skus
    from products product order by sequence
  `.execute(snapshot);
  for (;;) {
    const fetch = sql<ExportedProduct>`fetch ${sql.lit(PAGE_SIZE)} from exported`;
    const { rows } = await fetch.execute(snapshot);
    if (rows.length === 0) return;
    yield rows;
  }
}

export async function mostOptions(snapshot: CatalogSql): Promise<number> {
  const { rows } = await sql<{ most: number | null }>`
    select max(jsonb_array_length(options)) as most from skus
  `.execute(snapshot);
  return rows[0]?.most ?? 0;
}

export async function countEmptyCategories(snapshot: CatalogSql): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    select count(*) from categories
    where not exists (select from category_listings where category_id = categories.id)
  `.execute(snapshot);
  return rows[0]?.count ?? 0;
}
