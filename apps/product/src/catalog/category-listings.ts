import { sql } from 'kysely';
import type { Catalog } from './tables.js';

/** The products that a change touched. */
export type ChangedProducts = readonly string[] | 'everything';

/**
 * Brings `category_listings` into step with `products`. Every transaction that writes products
 * calls this afterwards. Rows that are already right are not written again.
 */
export async function refreshCategoryListings(
  { database, shopId }: Catalog,
  changed: ChangedProducts,
): Promise<void> {
  const isChanged = sql`product.shop_id = ${shopId}
    and ${changed === 'everything' ? sql`true` : sql`product.id = any(${changed})`}`;
  await sql`
    delete from category_listings listing
    using products product
    where ${isChanged} and (product.shop_id, product.id) = (listing.shop_id, product_id) and (
      listing.category_id <> all(product.category_ids)
      or (listing.hidden, listing.title_words, listing.price)
        <> (product.hidden, product.title_words, product.price)
    )`.execute(database);
  await sql`
    insert into category_listings
      (shop_id, product_id, category_id, hidden, sequence, title_words, price)
    select shop_id, id, category_id, hidden, sequence, title_words, price
    from products product, unnest(product.category_ids) category_id
    where ${isChanged}
    on conflict do nothing`.execute(database);
}
