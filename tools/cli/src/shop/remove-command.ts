import { setTimeout as sleep } from 'node:timers/promises';
import { DEFAULT_SHOP, refuseShop } from '@pannier/graphql-server';
import { markRemoved, readShop } from '@pannier/product/shops';
import type { PoolClient } from 'pg';
import { findSchemas, withConnection } from '../backup/schemas.js';
import { listTables } from '../backup/tables.js';
import { withCatalogs } from '../catalog/with-catalog.js';

export interface RemoveFlags {
  cartDatabase?: string;
}

/** For the services to hear that the shop is gone, and for its last requests to end. */
const SETTLE_MS = 2000;

/** Repeating it finishes a removal that was interrupted. */
export async function runRemove(handle: string, { cartDatabase }: RemoveFlags): Promise<void> {
  if (handle === DEFAULT_SHOP) throw new Error('The default shop cannot be removed.');
  await withCatalogs(async ({ database }) => {
    const catalog = { database: database.sql, shopId: handle };
    const shop = await readShop(catalog);
    if (!shop) throw refuseShop(handle);
    if (!shop.closed) {
      throw new Error(`The shop "${handle}" is open. Close it first: pannier shop close ${handle}`);
    }
    await withConnection(cartDatabase ?? database.url, async (carts) => {
      if (!(await findSchemas(carts)).includes('cart')) {
        throw new Error(
          'The database has no carts and orders. Name theirs with --cart-database, or start the cart service once.',
        );
      }
      if (!shop.removed) await markRemoved(catalog);
      await sleep(SETTLE_MS);
      await erase(carts, 'cart', handle);
    });
    await withConnection(database.url, (client) => erase(client, 'product', handle));
  });
  console.log(`Removed the shop "${handle}". Its handle cannot be used again.`);
}

/** From every table that has the column, so from those of a domain that is added too. */
async function erase(client: PoolClient, schema: string, shopId: string): Promise<void> {
  await client.query('begin');
  for (const { name, columns } of (await listTables(client, schema)).reverse()) {
    if (name === 'product.shops' || !columns.includes('shop_id')) continue;
    await client.query(`delete from ${name} where shop_id = $1`, [shopId]);
  }
  await client.query('commit');
}
