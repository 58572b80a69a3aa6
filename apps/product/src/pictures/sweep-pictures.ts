import { sql } from 'kysely';
import type { Catalog, CatalogSql } from '../catalog/tables.js';

const SWEEP_INTERVAL = '7 days';
/** Four weeks and one interval, since a picture's last use may have come just before a sweep. */
const KEPT_UNUSED = '35 days';
const BATCH_SIZE = 1000;

/**
 * Removes the long unused pictures of the shop whose turn it is, and gives how many shops it swept.
 * Reading a catalog once a week spares each save and each import the upkeep of an index of uses.
 */
export async function sweepPictures(database: CatalogSql): Promise<number> {
  // The turn is taken first, so that a shop whose sweep fails holds up no other.
  const { rows } = await sql<{ shopId: string }>`
    update picture_sweeps set swept_at = now() where shop_id = (
      select shop_id from picture_sweeps where swept_at < now() - ${SWEEP_INTERVAL}::interval
      order by swept_at limit 1 for update skip locked
    ) returning shop_id as "shopId"`.execute(database);
  for (const { shopId } of rows) {
    await renewUsed({ database, shopId });
    await removeUnused({ database, shopId });
  }
  return rows.length;
}

/** Any mention counts, so also an address with an origin or a width. */
async function renewUsed({ database, shopId }: Catalog): Promise<void> {
  const { rows } = await sql<{ id: string }>`
    select distinct left(mention, 32) as id from (
      select concat(images, description) from products where shop_id = ${shopId}
      union all select image from skus where shop_id = ${shopId}
    ) texts (text), unnest((string_to_array(text, ${`/pictures/${shopId}/`}))[2:]) mention
  `.execute(database);
  for (let start = 0; start < rows.length; start += BATCH_SIZE) {
    const ids = rows.slice(start, start + BATCH_SIZE).map(({ id }) => id);
    await sql`
      update pictures set used_at = now() where shop_id = ${shopId} and id = any(${ids})
    `.execute(database);
  }
}

/** A picture that is being uploaded again is locked or renewed, and stays. */
async function removeUnused({ database, shopId }: Catalog): Promise<void> {
  for (let removed = BATCH_SIZE; removed === BATCH_SIZE;) {
    const { numAffectedRows } = await sql`
      delete from pictures where ctid = any(array(
        select ctid from pictures
        where shop_id = ${shopId} and used_at < now() - ${KEPT_UNUSED}::interval
        limit ${BATCH_SIZE} for update skip locked
      ))`.execute(database);
    removed = Number(numAffectedRows);
  }
}
