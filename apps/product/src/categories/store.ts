import { sql } from 'kysely';
import type { CatalogSql, CategoriesTable } from '../catalog/tables.js';

export type Category = Readonly<CategoriesTable>;

/** Not the database's collation, which differs from server to server. */
const names = new Intl.Collator('en', { numeric: true });

export async function readAllCategories(database: CatalogSql): Promise<Category[]> {
  const categories = await database.selectFrom('categories').selectAll().execute();
  return categories.sort((left, right) => names.compare(left.name, right.name));
}

export async function readCategories(
  database: CatalogSql,
  ids: readonly string[],
): Promise<Map<string, Category>> {
  const { rows } = await sql<Category>`
    select id, name from categories where id = any(${ids})`.execute(database);
  return new Map(rows.map((category) => [category.id, category]));
}

export function findCategoryByName(
  database: CatalogSql,
  name: string,
): Promise<Category | undefined> {
  return database.selectFrom('categories').selectAll().where('name', '=', name).executeTakeFirst();
}

export async function writeCategory(transaction: CatalogSql, category: Category): Promise<void> {
  await transaction
    .insertInto('categories')
    .values(category)
    .onConflict((conflict) => conflict.column('id').doUpdateSet({ name: category.name }))
    .execute();
}

/** Takes its products out of it first, and gives their ids. */
export async function removeCategory(transaction: CatalogSql, id: string): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    update products set category_ids = array_remove(category_ids, ${id})
    where id in (select product_id from category_listings where category_id = ${id})
    returning id`.execute(transaction);
  await transaction.deleteFrom('categories').where('id', '=', id).execute();
  return rows.map((product) => product.id);
}
