import type { OptionPair } from '@pannier/catalog-files';
import { atPlace, byKey, type Placed, wanted } from '@pannier/database';
import type { Amount } from '@pannier/money';
import { sql } from 'kysely';
import type { Catalog, CatalogSql } from '../catalog/tables.js';

export interface Sku {
  readonly id: string;
  readonly productId: string;
  readonly code: string;
  readonly options: OptionPair[];
  readonly image: string | null;
  readonly price: Amount;
  readonly compareAtPrice: Amount | null;
  readonly stock: number | null;
  readonly held: number;
  readonly sellsPastZero: boolean;
  readonly hidden: boolean;
  /** Left out for false. */
  readonly isProductHidden?: boolean;
}

const columns = sql`
  id, product_id as "productId", code, options, image, price, compare_at_price as "compareAtPrice",
  stock, held, sells_past_zero as "sellsPastZero", hidden`;

/** Those that a shop's owner sets. */
export const skuColumns = sql`
  id, product_id, position, code, options, image, price, compare_at_price, stock, sells_past_zero,
  hidden`;

/** The SKUs of `product` as files have them: `stock` is all that is on the shelf, held or not. */
export const skusOnHand = sql`(
  select json_agg(sku order by position) from (
    select id, product_id, position, code, options, image, price, compare_at_price,
      stock + held as stock, held, sells_past_zero, hidden
    from skus where shop_id = product.shop_id and product_id = product.id
  ) sku
)`;

export async function readSkus(
  database: CatalogSql,
  keys: readonly string[],
): Promise<Map<string, Sku>> {
  const { rows } = await sql<Placed<Sku>>`
    select place, ${columns}, (
      select hidden from products where shop_id = skus.shop_id and id = product_id
    ) as "isProductHidden"
    from ${wanted(keys)} join skus using (shop_id, id)`.execute(database);
  return byKey(keys, rows);
}

/** By the product's key, each list in the order in which it is shown. */
export async function readSkusOfProducts(
  database: CatalogSql,
  keys: readonly string[],
): Promise<Map<string, Sku[]>> {
  const { rows } = await sql<Placed<Sku>>`
    select place, ${columns}
    from ${wanted(keys, 'product_id')} join skus using (shop_id, product_id)
    order by position`.execute(database);
  const lists = keys.map((): Sku[] => []);
  for (const sku of rows) lists[sku.place - 1]?.push(sku);
  return new Map(keys.map((key, index) => [key, lists[index] as Sku[]]));
}

/** A product's SKUs, with the ids of the transactions that wrote them. Any change alters those. */
export interface StampedSkus {
  readonly stamp: string;
  readonly skus: Sku[];
}

/** The same, but with nothing for a product whose SKUs still have the stamp that is given. */
export async function readChangedSkus(
  database: CatalogSql,
  keys: readonly string[],
  stamps: readonly string[],
): Promise<(StampedSkus | undefined)[]> {
  const { rows } = await sql<Placed<Sku> & { stamp: string }>`
    select place, stamp, ${columns}
    from (
      select *, (
        select coalesce(array_agg(xmin)::text, '{}') from skus
        where shop_id = wanted.shop_id and product_id = wanted.product_id
      ) as stamp
      from ${wanted(keys, 'product_id')} offset 0
    ) product left join skus using (shop_id, product_id)
    where stamp <> ${atPlace(stamps)} ->> 0 order by position`.execute(database);
  const changed: (StampedSkus | undefined)[] = [];
  for (const sku of rows) {
    const { skus } = (changed[sku.place - 1] ??= { stamp: sku.stamp, skus: [] });
    if (sku.id !== null) skus.push(sku);
  }
  return changed;
}

/** Checkouts also lock in the order of ids, so the two cannot deadlock. */
export async function lockSkusOfProducts(
  { database, shopId }: Catalog,
  productIds: readonly string[],
): Promise<Sku[]> {
  const { rows } = await sql<Sku>`
    select ${columns} from skus
    where shop_id = ${shopId} and product_id = any((select ${productIds}::text[])::text[])
    order by id for update`.execute(database);
  return rows;
}

/**
 * Reads all of the shop's SKUs: with an index on `stock`, each sale would have to write to every
 * index of the table. Products are looked up in the order of the result, and only until it is full.
 */
export async function readLowStock(
  { database, shopId }: Catalog,
  threshold: number,
  limit: number,
): Promise<Sku[]> {
  const { rows } = await sql<Sku>`
    select ${columns} from skus where shop_id = ${shopId} and ctid = any(array(
      select ctid from (
        select ctid, product_id from skus
        where shop_id = ${shopId} and stock <= ${threshold} and not hidden
        order by stock, product_id, position offset 0
      ) low
      where not (select hidden from products where shop_id = ${shopId} and id = product_id)
      limit ${limit}
    )) order by stock, product_id, position`.execute(database);
  return rows;
}

/** Makes these the product's SKUs, in this order. */
export async function replaceSkus(
  { database, shopId }: Catalog,
  productId: string,
  skus: readonly Sku[],
): Promise<void> {
  const rows = skus.map(({ compareAtPrice, sellsPastZero, ...sku }, position) => ({
    ...sku,
    shop_id: shopId,
    position,
    product_id: productId,
    compare_at_price: compareAtPrice,
    sells_past_zero: sellsPastZero,
  }));
  await sql`
    with removed as (
      delete from skus
      where shop_id = ${shopId} and product_id = ${productId}
        and id <> all(${skus.map(({ id }) => id)})
    )
    insert into skus (shop_id, held, ${skuColumns})
    select shop_id, held, ${skuColumns}
    from json_populate_recordset(null::skus, ${JSON.stringify(rows)})
    on conflict (shop_id, id) do update set
      position = excluded.position, code = excluded.code, options = excluded.options,
      image = excluded.image, price = excluded.price,
      compare_at_price = excluded.compare_at_price, stock = excluded.stock,
      sells_past_zero = excluded.sells_past_zero, hidden = excluded.hidden`.execute(database);
}

/** False when there is no such SKU. */
export async function updateStock(
  { database, shopId }: Catalog,
  id: string,
  stock: number | null,
): Promise<boolean> {
  const { numUpdatedRows } = await database
    .updateTable('skus')
    .set({ stock })
    .where('shop_id', '=', shopId)
    .where('id', '=', id)
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0n;
}
