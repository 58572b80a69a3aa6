import { type RawBuilder, sql } from 'kysely';
import type { ChangedProducts } from '../catalog/category-listings.js';
import type { Catalog } from '../catalog/tables.js';
import { readStems } from './stems.js';
import { type ProductTexts, termsOf, tokenizeTexts } from './terms.js';
import { formsOf } from './tokens.js';

const batchSize = 250;

/**
 * Brings what searches and filters read into step with `products` and `skus`. Rows that are already
 * right are not written again.
 */
export async function refreshSearch(catalog: Catalog, changed: ChangedProducts): Promise<void> {
  if (changed.length === 0) return;
  await refreshOptions(catalog, changed);
  const { rows } = await sql<{ id: string }>`
    select id from ${textsOf(catalog, changed)}
    where digest is distinct from (
      select digest from product_terms where shop_id = texts.shop_id and product_id = texts.id
    )`.execute(catalog.database);
  for (let start = 0; start < rows.length; start += batchSize) {
    const ids = rows.slice(start, start + batchSize).map(({ id }) => id);
    await writeTerms(catalog, ids);
  }
}

async function writeTerms(catalog: Catalog, ids: readonly string[]): Promise<void> {
  const { database, shopId } = catalog;
  const { rows } = await sql<ProductTexts & { id: string; digest: string }>`
    select * from ${textsOf(catalog, ids)}`.execute(database);
  const products = rows.map((row) => ({ row, tokens: tokenizeTexts(row) }));
  const words = products.flatMap(({ tokens }) => tokens.flat()).flatMap(formsOf);
  const stem = await readStems(database, words);
  const made = products.map(({ row, tokens }) => [
    row.id,
    row.digest,
    termsOf(shopId, row, tokens, stem).join(' '),
  ]);
  await sql`
    insert into product_terms
    select ${shopId}, made ->> 0, made ->> 1, array_to_tsvector(string_to_array(made ->> 2, ' '))
    from jsonb_array_elements(${JSON.stringify(made)}) made
    on conflict (shop_id, product_id) do update set digest = excluded.digest, terms = excluded.terms
  `.execute(database);
}

async function refreshOptions(catalog: Catalog, changed: ChangedProducts): Promise<void> {
  const { database, shopId } = catalog;
  await sql`
    with due as (
      select id, option.* from ${rowsOf(catalog, 'products', 'id', changed)} product, lateral (
        select key collate "C", value collate "C", product.hidden or bool_and(hidden) as hidden
        from skus, jsonb_to_recordset(options) option (key text, value text)
        where shop_id = product.shop_id and product_id = product.id group by 1, 2
      ) option
    ), stored as (
      select product_id, key, value, hidden
      from ${rowsOf(catalog, 'product_options', 'product_id', changed)} option
    ), change as (
      select id, key, value, hidden, sum(sign) as sign
      from (select *, 1 as sign from due union all select *, -1 from stored) both_sides
      group by 1, 2, 3, 4 having sum(sign) <> 0
    ), removed as (
      delete from product_options where ctid = any(array(
        select (
          select ctid from product_options where shop_id = ${shopId}
            and (product_id, key, value, hidden) = (id, change.key, change.value, change.hidden)
        ) from change where sign < 0
      ))
    ), added as (
      insert into product_options select ${shopId}, id, key, value, hidden from change where sign > 0
    )
    insert into option_counts
    select ${shopId}, key, value, hidden, sum(sign) from change group by key, value, hidden
    on conflict (shop_id, key, value, hidden)
      do update set count = option_counts.count + excluded.count`.execute(database);
}

function textsOf(catalog: Catalog, changed: ChangedProducts): RawBuilder<unknown> {
  return sql`(
    select shop_id, id, title, description, skus, md5((title, description, skus)::text) as digest
    from ${rowsOf(catalog, 'products', 'id', changed)} product, lateral (
      select coalesce(json_agg(sku), '[]') as skus from (
        select distinct code collate "C", hidden from skus
        where shop_id = product.shop_id and product_id = product.id order by 1, 2
      ) sku
    ) codes
  ) texts`;
}

/** `offset 0` keeps each id a look-up by key. */
function rowsOf(
  { shopId }: Catalog,
  table: string,
  idColumn: string,
  changed: ChangedProducts,
): RawBuilder<unknown> {
  const ofShop = sql`select * from ${sql.table(table)} where shop_id = ${shopId}`;
  if (changed === 'everything') return sql`(${ofShop})`;
  return sql`(
    select found.* from unnest(${[...new Set(changed)]}::text[]) changed,
      lateral (${ofShop} and ${sql.ref(idColumn)} = changed offset 0) found
  )`;
}
