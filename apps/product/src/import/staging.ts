import { sql } from 'kysely';
import type { Catalog } from '../catalog/tables.js';
import { insertCategories, type NewCategory } from '../categories/store.js';
import { skuColumns } from '../skus/store.js';
import type { Merge } from './merge-product.js';

/**
 * Changes wait in temporary tables until the whole file has proved sound. Checkouts therefore
 * wait for the import's last few statements at most, and a refused file leaves no dead rows.
 */
export async function createStaging(catalog: Catalog): Promise<void> {
  await sql`
    create temporary table staged_products (like products including identity including defaults)
      on commit drop;
    create temporary table staged_skus (like skus including defaults, sets_stock boolean)
      on commit drop;
    alter table staged_skus drop column available;
    create temporary table staged_removals (id text collate "C") on commit drop;
    create temporary table staged_records (product_id text collate "C", key text) on commit drop
  `.execute(catalog.database);
}

const PRODUCT_COLUMNS = sql`
  id, handle, title, description, images, hidden, category_ids, title_words, price, sku_code`;

export async function stage(catalog: Catalog, merges: readonly Merge[]): Promise<void> {
  const products = JSON.stringify(merges.flatMap((merge) => merge.changedProduct ?? []));
  const skus = JSON.stringify(merges.flatMap((merge) => merge.changedSkus));
  const records = JSON.stringify(merges.flatMap((merge) => merge.changedRecord ?? []));
  await sql`
    with new_products as (
      insert into staged_products (${PRODUCT_COLUMNS})
      select ${PRODUCT_COLUMNS} from json_populate_recordset(null::products, ${products})
    ), new_skus as (
      insert into staged_skus (${skuColumns}, sets_stock)
      select ${skuColumns}, sets_stock from json_populate_recordset(null::staged_skus, ${skus})
    ), new_records as (
      insert into staged_records
      select * from json_populate_recordset(null::staged_records, ${records})
    )
    insert into staged_removals
    select unnest(${merges.flatMap((merge) => merge.removedSkuIds)}::text[])
  `.execute(catalog.database);
}

/** Writes all that locks no SKU that a checkout could want. */
export async function applyProducts(
  catalog: Catalog,
  categories: readonly NewCategory[],
): Promise<void> {
  await insertCategories(catalog, categories);
  // Several statements in one call take no parameters.
  const shop = sql.lit(catalog.shopId);
  await sql`
    analyze staged_products (id), staged_skus (id), staged_removals;

    update products set
      title = staged.title, description = staged.description, images = staged.images,
      hidden = staged.hidden, category_ids = staged.category_ids,
      title_words = staged.title_words, price = staged.price, sku_code = staged.sku_code
    from staged_products staged where products.shop_id = ${shop} and staged.id = products.id;

    insert into products (shop_id, ${PRODUCT_COLUMNS})
    select ${shop}, ${PRODUCT_COLUMNS} from staged_products staged
    where not exists (select from products where shop_id = ${shop} and id = staged.id)
    order by sequence;

    insert into import_records (shop_id, product_id, key) select ${shop}, * from staged_records
    on conflict (shop_id, product_id) do update set key = excluded.key, hidden_by_replace = false;

    with new_skus as (
      delete from staged_skus staged
      where not exists (select from skus where shop_id = ${shop} and id = staged.id)
      returning *
    )
    insert into skus (shop_id, ${skuColumns}) select ${shop}, ${skuColumns} from new_skus
  `.execute(catalog.database);
}

/** The products for which `applySkuChanges` will change what searches and filters read. */
export async function findRelabelledProducts({ database, shopId }: Catalog): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    select sku.product_id as id from skus sku join staged_skus staged using (id)
    where sku.shop_id = ${shopId}
      and (sku.code, sku.options, sku.hidden) <> (staged.code, staged.options, staged.hidden)
    union
    select product_id from skus join staged_removals using (id) where shop_id = ${shopId}
  `.execute(database);
  return rows.map(({ id }) => id);
}

/**
 * The last step before the commit. It locks in the order of ids, as checkouts do, and only then
 * takes what orders hold off the file's numbers.
 */
export async function applySkuChanges(catalog: Catalog): Promise<void> {
  const shop = sql.lit(catalog.shopId);
  await sql`
    select count(*) from (
      select from skus
      where shop_id = ${shop}
        and id in (select id from staged_skus union all select id from staged_removals)
      order by id for update
    ) locked;

    delete from skus using staged_removals removal
    where skus.shop_id = ${shop} and removal.id = skus.id;

    update skus set
      position = staged.position, code = staged.code, options = staged.options,
      image = staged.image, price = staged.price, compare_at_price = staged.compare_at_price,
      held = skus.held + staged.held,
      stock = case
        when staged.sets_stock then staged.stock - skus.held - staged.held else skus.stock
      end,
      sells_past_zero = staged.sells_past_zero, hidden = staged.hidden
    from staged_skus staged where skus.shop_id = ${shop} and staged.id = skus.id
  `.execute(catalog.database);
}

/** Without fresh statistics, a search in a catalog that just grew would be planned as a scan. */
export async function refreshStatistics({ database }: Catalog): Promise<void> {
  await sql`
    select gin_clean_pending_list('products_by_term');
    analyze (skip_locked) products, skus, categories, category_listings, import_records,
      product_terms, product_options
  `.execute(database);
}
