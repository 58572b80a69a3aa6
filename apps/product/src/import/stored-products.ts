import { sql, type RawBuilder, type Selectable } from 'kysely';
import type { Catalog, ProductsTable, SkusTable } from '../catalog/tables.js';
import { skusOnHand } from '../skus/store.js';

/** Its `stock` is what is on the shelf. */
export type SkuRow = Omit<Selectable<SkusTable>, 'shop_id'>;
export type ProductRow = Omit<Selectable<ProductsTable>, 'shop_id' | 'sequence' | 'tax_class'>;

/** A product that the shop had when the import began. */
export interface StoredProduct extends ProductRow {
  readonly key: string | null;
  readonly hidden_by_replace: boolean;
  readonly skus: readonly SkuRow[];
}

const CONDITIONS = {
  handle: sql`product.handle = wanted`,
  key: sql`hashtext(record.key) = hashtext(wanted) and record.key = wanted`,
  id: sql`product.id = wanted`,
  // Naming both values of `hidden` lets the index on (shop_id, hidden, title_words) serve.
  titleWords: sql`product.hidden in (false, true) and product.title_words = wanted`,
} satisfies Record<string, RawBuilder<unknown>>;

/** Oldest first, which is the order of the file that made them. */
export async function findStoredProducts(
  catalog: Catalog,
  by: keyof typeof CONDITIONS,
  values: readonly string[],
): Promise<StoredProduct[]> {
  if (values.length === 0) return [];
  // `offset 0` keeps this one index probe for each value. Left to choose, the planner scans the
  // table for every batch, and the import takes quadratic time.
  const { rows } = await sql<StoredProduct>`
    select found.* from unnest(${[...new Set(values)]}::text[]) wanted, lateral (
      select product.*, record.key, coalesce(record.hidden_by_replace, false) as hidden_by_replace,
        ${skusOnHand} as skus
      from products product left join import_records record
        on record.shop_id = product.shop_id and record.product_id = product.id
      where product.shop_id = ${catalog.shopId} and ${CONDITIONS[by]}
      offset 0
    ) found
    order by found.sequence`.execute(catalog.database);
  return rows;
}
