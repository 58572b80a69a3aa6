import type { TestDatabase } from '@pannier/testing';

/**
 * Writes products `p1` to `p<count>` straight into the default shop. Product 12 is "Toy 12", with
 * the SKUs `p12-1` and `p12-2`, in the category `c2`, one of ten. Each SKU has one of 500 sizes and is of ash,
 * and every 500th product is sold out.
 */
export async function fillCatalog(database: TestDatabase, count: number): Promise<void> {
  await database.query(`
    set search_path = product;
    insert into categories select 'c' || n, 'Category ' || n from generate_series(0, 9) n;
    insert into products (id, handle, title, description, category_ids, title_words, price, sku_code)
    select 'p' || n, 'toy-' || n, 'Toy ' || n, 'A toy.', array['c' || n % 10], 'toy ' || n,
      100 + n % 97, ''
    from generate_series(1, ${count}) n;
    insert into skus (id, product_id, position, price, stock, options)
    select id || '-' || n, id, n, price, case when sequence % 500 = 0 then 0 end,
      jsonb_build_array(jsonb_build_object('key', 'Size', 'value', (sequence % 499 + n)::text))
        || '{"key": "Wood", "value": "Ash"}'
    from products, generate_series(1, 2) n
    where id ~ '^p';
    insert into category_listings
    select id, category_ids[1], hidden, sequence, title_words, price from products where id ~ '^p';
    analyze products, skus, category_listings`);
}
