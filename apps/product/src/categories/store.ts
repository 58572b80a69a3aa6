import { byKey, fromKey, type Placed, toKey, wanted } from '@pannier/database';
import { type RawBuilder, sql } from 'kysely';
import { compareNames } from '../catalog/compare-names.js';
import type { Catalog, CatalogSql } from '../catalog/tables.js';
import { inIndexOf } from '../listing/sorts.js';
import { parentNameOf } from './names.js';

export interface Category {
  readonly id: string;
  readonly name: string;
}

export interface NewCategory extends Category {
  /** See the migration `0011-nested-categories.sql`. */
  readonly origin: 'NAMED' | 'ANCESTOR' | 'STAND_IN';
}

const byName = (left: Category, right: Category): number => compareNames(left.name, right.name);

/**
 * Whether a row of `categories`, under this alias, has products of its own. `offset 0` keeps
 * it one look-up for each row, where the planner might read all listings instead.
 */
function hasProductsIn(alias: string, counted: 'all' | 'visible' = 'all'): RawBuilder<boolean> {
  return sql`exists (
    select from category_listings
    where shop_id = ${sql.ref(`${alias}.shop_id`)} and category_id = ${sql.ref(`${alias}.id`)}
      and ${inIndexOf('OLDEST')} and ${counted === 'all' ? sql`true` : sql`not hidden`}
    offset 0
  )`;
}

export async function readAllCategories({ database, shopId }: Catalog): Promise<Category[]> {
  const { rows } = await sql<Category>`
    select id, name from categories where shop_id = ${shopId}`.execute(database);
  return rows.sort(byName);
}

/** All of them, by name, and whether each has products of its own. */
export async function readCategoryUse(
  { database, shopId }: Catalog,
  counted: 'all' | 'visible',
): Promise<(Category & { isFilled: boolean })[]> {
  const { rows } = await sql<Category & { isFilled: boolean }>`
    select id, name, ${hasProductsIn('categories', counted)} as "isFilled"
    from categories where shop_id = ${shopId}`.execute(database);
  return rows.sort(byName);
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

/** Each key names a shop and a category's name. */
export async function readCategoriesByName(
  database: CatalogSql,
  keys: readonly string[],
): Promise<Map<string, Category>> {
  const { rows } = await sql<Placed<Category>>`
    select place, id, name from ${wanted(keys, 'name')} join categories using (shop_id, name)
  `.execute(database);
  return byKey(keys, rows);
}

/** By the shop and the name of their parent. Each shop's are read once, however many are asked for. */
export async function readChildren(
  database: CatalogSql,
  keys: readonly string[],
): Promise<Map<string, Category[]>> {
  const shopIds = [...new Set(keys.map((key) => fromKey(key)[0]))];
  const { rows } = await sql<Category & { shopId: string }>`
    select shop_id as "shopId", id, name from categories
    where shop_id = any(${shopIds}) and name like '% > %'`.execute(database);
  const children = new Map(keys.map((key): [string, Category[]] => [key, []]));
  for (const row of rows) children.get(toKey(row.shopId, parentNameOf(row.name) ?? ''))?.push(row);
  for (const list of children.values()) list.sort(byName);
  return children;
}

export async function readDescendants(
  { database, shopId }: Catalog,
  name: string,
): Promise<Category[]> {
  const { rows } = await sql<Category>`
    select id, name from categories where shop_id = ${shopId} and starts_with(name, ${name} || ' > ')
  `.execute(database);
  return rows;
}

/** A placeholder was made only for the sake of its children, and has no product. */
export async function findCategoriesByName(
  { database, shopId }: Catalog,
  wantedNames: readonly string[],
): Promise<(Category & { isPlaceholder: boolean })[]> {
  const { rows } = await sql<Category & { isPlaceholder: boolean }>`
    select id, name, origin <> 'NAMED' and not ${hasProductsIn('categories')} as "isPlaceholder"
    from categories where shop_id = ${shopId} and name = any(${wantedNames})`.execute(database);
  return rows;
}

/** Adds those whose name is not taken. */
export async function insertCategories(
  { database, shopId }: Catalog,
  categories: readonly NewCategory[],
): Promise<void> {
  await sql`
    insert into categories (shop_id, id, name, origin)
    select ${shopId}, id, name, origin
    from json_populate_recordset(null::categories, ${JSON.stringify(categories)})
    on conflict (shop_id, name) do nothing`.execute(database);
}

export async function writeCategory(
  { database, shopId }: Catalog,
  { id, name }: Category,
): Promise<void> {
  await sql`
    insert into categories (shop_id, id, name) values (${shopId}, ${id}, ${name})
    on conflict (shop_id, id) do update set name = excluded.name, origin = 'NAMED'
  `.execute(database);
}

/** One may take the name that another gives up, so all first get a name that none can have. */
export async function renameCategories(
  { database, shopId }: Catalog,
  categories: readonly Category[],
): Promise<void> {
  for (const newName of [sql`' ' || given.id`, sql`given.name`]) {
    await sql`
      update categories set name = ${newName}
      from json_populate_recordset(null::categories, ${JSON.stringify(categories)}) given
      where categories.shop_id = ${shopId} and categories.id = given.id`.execute(database);
  }
}

/** Those that were kept only for children that they no longer have. */
export async function removeSpentStandIns({ database, shopId }: Catalog): Promise<void> {
  await sql`
    delete from categories
    where shop_id = ${shopId} and origin = 'STAND_IN' and not ${hasProductsIn('categories')} and not exists (
      select from categories below
      where shop_id = ${shopId} and starts_with(below.name, categories.name || ' > ')
        and (origin <> 'STAND_IN' or ${hasProductsIn('below')})
    )`.execute(database);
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
