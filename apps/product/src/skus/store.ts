import type { OptionPair } from '@pannier/catalog-files';
import type { Amount } from '@pannier/money';
import { sql } from 'kysely';
import type { CatalogSql } from '../catalog/tables.js';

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

/** The SKUs of `product` as files have them: `stock` is all that is on the shelf, held or not. */
export const skusOnHand = sql`(
  select json_agg(sku order by position) from (
    select id, product_id, position, code, options, image, price, compare_at_price,
      stock + held as stock, held, sells_past_zero, hidden
    from skus where product_id = product.id
  ) sku
)`;

export async function readSkus(
  database: CatalogSql,
  ids: readonly string[],
): Promise<Map<string, Sku>> {
  const { rows } = await sql<Sku>`
    select ${columns}, (select hidden from products where id = product_id) as "isProductHidden"
    from skus where id = any(${ids})`.execute(database);
  return new Map(rows.map((sku) => [sku.id, sku]));
}

/** By product id, each list in the order in which it is shown. */
export async function readSkusOfProducts(
  database: CatalogSql,
  productIds: readonly string[],
): Promise<Map<string, Sku[]>> {
  const { rows } = await sql<Sku>`
    select ${columns} from skus where product_id = any(${productIds})
    order by position`.execute(database);
  const skusByProduct = new Map(productIds.map((id): [string, Sku[]] => [id, []]));
  for (const sku of rows) skusByProduct.get(sku.productId)?.push(sku);
  return skusByProduct;
}

/** Checkouts also lock in the order of ids, so the two cannot deadlock. */
export async function lockSkusOfProduct(
  transaction: CatalogSql,
  productId: string,
): Promise<Sku[]> {
  const { rows } = await sql<Sku>`
    select ${columns} from skus where product_id = ${productId}
    order by id for update`.execute(transaction);
  return rows;
}

/** Makes these the product's SKUs, in this order. */
export async function replaceSkus(
  transaction: CatalogSql,
  productId: string,
  skus: readonly Sku[],
): Promise<void> {
  const rows = skus.map(({ compareAtPrice, sellsPastZero, ...sku }, position) => ({
    ...sku,
    position,
    product_id: productId,
    compare_at_price: compareAtPrice,
    sells_past_zero: sellsPastZero,
  }));
  await sql`
    with removed as (
      delete from skus where product_id = ${productId} and id <> all(${skus.map(({ id }) => id)})
    )
    insert into skus select * from json_populate_recordset(null::skus, ${JSON.stringify(rows)})
    on conflict (id) do update set
      position = excluded.position, code = excluded.code, options = excluded.options,
      image = excluded.image, price = excluded.price,
      compare_at_price = excluded.compare_at_price, stock = excluded.stock,
      sells_past_zero = excluded.sells_past_zero, hidden = excluded.hidden`.execute(transaction);
}

/** False when there is no such SKU. */
export async function updateStock(
  database: CatalogSql,
  id: string,
  stock: number | null,
): Promise<boolean> {
  const { numUpdatedRows } = await database
    .updateTable('skus')
    .set({ stock })
    .where('id', '=', id)
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0n;
}
