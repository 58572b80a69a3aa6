import { afterAll, expect, it } from 'vitest';
import { startShop } from '../harness/index.js';

const shop = await startShop();
afterAll(() => shop.close());

const BOOKKEEPING = ['migrations', 'fixed_settings'];

/** They hold the shop, but not first, since they are read to find out which shops are meant. */
const ACROSS_SHOPS = [
  'carts_in_checkout',
  'carts_to_remove',
  'events_by_age',
  'imports_to_remove',
  'notices_by_due_time',
  'notices_to_remove',
  'orders_to_report',
  'orders_unpaid',
  'payments_by_due_time',
  'picture_sweeps_by_age',
  'refunds_by_due_time',
  'shop_domains_domain_is_unique',
  'stock_releases_by_due_time',
  'stock_reservations_to_remove',
];

/** The tables, indexes and foreign keys that lack the shop. */
async function findFaults(): Promise<string[]> {
  const rows = await shop.database.query<{ name: string }>(
    `with tables as (
       select oid, relname, (
         select attnum from pg_attribute
         where attrelid = pg_class.oid and attname = 'shop_id' and attnotnull
       ) as shop
       from pg_class where relkind in ('r', 'p') and relname <> all($1)
         and relnamespace in ('product'::regnamespace, 'cart'::regnamespace)
     )
     select relname as name from tables where shop is null
     union all
     select index.relname from tables
     join pg_index on indrelid = tables.oid join pg_class index on index.oid = indexrelid
     where pg_get_indexdef(indexrelid, 1, true) <> 'shop_id'
       -- Each of its terms begins with the shop.
       and index.relname <> 'products_by_term'
       and not (index.relname = any($2) and shop = any(indkey))
     union all
     select conname from tables join pg_constraint on conrelid = tables.oid
     where contype = 'f' and conkey[1] is distinct from shop
     order by 1`,
    [BOOKKEEPING, ACROSS_SHOPS],
  );
  return rows.map(({ name }) => name);
}

it('has the shop in every table, and first in every key and index', async () => {
  expect(await findFaults()).toEqual([]);
});

it('notices a table or an index without it', async () => {
  await shop.database.query(`
    create table cart.gifts (id text primary key);
    create index skus_by_price on product.skus (price, shop_id)`);
  expect(await findFaults()).toEqual(['gifts', 'gifts_pkey', 'skus_by_price']);
});
