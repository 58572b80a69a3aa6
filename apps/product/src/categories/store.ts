import { byKey, type Placed, wanted } from '@pannier/database';
import { sql } from 'kysely';
import type { Catalog, CatalogSql } from '../catalog/tables.js';
import { inIndexOf } from '../listing/sorts.js';

export interface Category {
  readonly id: string;
  readonly name: string;
}

/** Not the database's collation, which differs from server to server. */
const names = new Intl.Collator('en', { numeric: true });

export async function readAllCategories({ database, shopId }: Catalog): Promise<Category[]> {
  const { rows } = await sql<Category>`
    select id, name from categories where shop_id = ${shopId}`.execute(database);
  return rows.sort((left, right) => names.compare(left.name, right.name));
}

export async function readCategories(
  database: CatalogSql,
  keys: readonly string[],
): Promise<Map<string, Category>> {
  const { rows } = await sql<Placed<Category>>`
    select place, id, name from ${wanted(keys)} join categories using (shop_id, id)
  `.execute(database);
  return byKey(keys, rows);
}

export async function findCategoryByName(
  { database, shopId }: Catalog,
  name: string,
): Promise<Category | undefined> {
  const { rows } = await sql<Category>`
    select id, name from categories where shop_id = ${shopId} and name = ${name}`.execute(database);
  return rows[0];
}

export async function writeCategory(
  { database, shopId }: Catalog,
  { id, name }: Category,
): Promise<void> {
  await sql`
    insert into categories (shop_id, id, name) values (${shopId}, ${id}, ${name})
    on conflict (shop_id, id) do update set name = excluded.name`.execute(database);
}

/** Takes its products out of it first, and gives their ids. */
export async function removeCategory({ database, shopId }: Catalog, id: string): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    update products set category_ids = array_remove(category_ids, ${id})
    where shop_id = ${shopId} and id in (
      select product_id from category_listings
      where shop_id = ${shopId} and category_id = ${id} and ${inIndexOf('OLDEST')}
    )
    returning id`.execute(database);
  await sql`delete from categories where shop_id = ${shopId} and id = ${id}`.execute(database);
  return rows.map((product) => product.id);
}
