import { byKey, type Placed, wanted } from '@pannier/database';
import type { Amount } from '@pannier/money';
import { type Insertable, type RawBuilder, sql, type Updateable } from 'kysely';
import type { Catalog, CatalogSql, ProductsTable } from '../catalog/tables.js';

/** It has `id`, `hidden` and the fields that it was read with. */
export interface Product {
  readonly id: string;
  readonly hidden: boolean;
  readonly handle: string;
  readonly title: string;
  readonly description: string | null;
  readonly price: Amount;
  readonly sku: string;
  readonly images: string[];
  readonly categoryIds: string[];
  readonly taxClass: string;
}

export type ProductField = Exclude<keyof Product, 'id' | 'hidden'>;

/** Lists come as JSON, which the driver parses far more quickly than PostgreSQL's arrays. */
const columns: Record<ProductField, string> = {
  handle: 'handle',
  title: 'title',
  description: 'description',
  price: 'price',
  sku: 'sku_code as sku',
  images: 'to_json(images) as images',
  categoryIds: 'to_json(category_ids) as "categoryIds"',
  taxClass: 'tax_class as "taxClass"',
};

export const productFields = Object.keys(columns) as readonly ProductField[];

/** Always in the same order, so that the same fields give the same prepared statement. */
export function columnsOf(fields: Iterable<string>): RawBuilder<unknown> {
  const asked = new Set(fields);
  const chosen = productFields.filter((field) => asked.has(field));
  return sql.raw(['id', 'hidden', ...chosen.map((field) => columns[field])].join(', '));
}

type ReadProducts = (
  database: CatalogSql,
  keys: readonly string[],
  fields?: Iterable<string>,
) => Promise<Map<string, Product>>;

export const readProducts = readProductsBy('id');
export const readProductsByHandle = readProductsBy('handle');

/** Each key names a shop and a value of this column. */
function readProductsBy(column: 'id' | 'handle'): ReadProducts {
  return async (database, keys, fields = productFields) => {
    const { rows } = await sql<Placed<Product>>`
      select place, ${columnsOf(fields)}
      from ${wanted(keys, column)} join products using (shop_id, ${sql.raw(column)})
    `.execute(database);
    return byKey(keys, rows);
  };
}

/** The handles in use that are one of these, or one of these with a number after it. */
export async function findHandlesLike(
  { database, shopId }: Catalog,
  stems: readonly string[],
): Promise<string[]> {
  if (stems.length === 0) return [];
  const { rows } = await sql<{ handle: string }>`
    select found.handle from unnest(${stems}::text[]) stem, lateral (
      select handle from products where shop_id = ${shopId} and handle = stem
      union all
      select handle from products
      where shop_id = ${shopId} and handle > stem || '-0' and handle < stem || '-:'
      offset 0
    ) found`.execute(database);
  return rows.map(({ handle }) => handle);
}

export async function insertProduct(
  { database, shopId }: Catalog,
  row: Omit<Insertable<ProductsTable>, 'shop_id'>,
): Promise<void> {
  await database
    .insertInto('products')
    .values({ shop_id: shopId, ...row })
    .execute();
}

/** A column that is undefined keeps its value. */
export async function updateProduct(
  { database, shopId }: Catalog,
  id: string,
  row: Updateable<ProductsTable>,
): Promise<void> {
  await database
    .updateTable('products')
    .set(row)
    .where('shop_id', '=', shopId)
    .where('id', '=', id)
    .execute();
}

/** Gives the ids of those that exist. */
export async function updateHidden(
  { database, shopId }: Catalog,
  ids: readonly string[],
  hidden: boolean,
): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    update products set hidden = ${hidden} where ${isAmong(shopId, ids)} returning id
  `.execute(database);
  return rows.map(({ id }) => id);
}

/** Gives the ids of those that existed. Their SKUs and their listings go with them. */
export async function removeProducts(
  { database, shopId }: Catalog,
  ids: readonly string[],
): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    delete from products where ${isAmong(shopId, ids)} returning id`.execute(database);
  return rows.map(({ id }) => id);
}

/** The planner is not shown how many ids there are, or it would read all of the shop for many. */
function isAmong(shopId: string, ids: readonly string[]): RawBuilder<unknown> {
  return sql`shop_id = ${shopId} and id = any((select ${ids}::text[])::text[])`;
}
