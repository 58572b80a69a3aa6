import { sql } from 'kysely';
import type { Catalog } from '../catalog/tables.js';

/** The visible products that the file lacks. It must run before the new ones are written. */
export async function findLackingProducts(
  catalog: Catalog,
  foundIds: ReadonlySet<string>,
): Promise<string[]> {
  const visible = await catalog.database
    .selectFrom('products')
    .select('id')
    .where('shop_id', '=', catalog.shopId)
    .where('hidden', '=', false)
    .execute();
  return visible.map(({ id }) => id).filter((id) => !foundIds.has(id));
}

export async function hideProducts(catalog: Catalog, ids: readonly string[]): Promise<void> {
  await sql`
    with lacking as (
      update products set hidden = true where shop_id = ${catalog.shopId} and id = any(${ids})
      returning shop_id, id
    )
    insert into import_records (shop_id, product_id, hidden_by_replace) select *, true from lacking
    on conflict (shop_id, product_id) do update set hidden_by_replace = true
  `.execute(catalog.database);
}
