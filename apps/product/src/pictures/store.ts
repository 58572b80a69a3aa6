import { sql } from 'kysely';
import { inTransaction } from '../catalog/in-transaction.js';
import type { Catalog } from '../catalog/tables.js';

export interface Dimensions {
  readonly width: number;
  readonly height: number;
}

export interface PictureSize extends Dimensions {
  readonly webp: Buffer;
}

/** Counts a picture as used now, and gives its largest size, if the shop has it. */
export async function renewPicture(
  { database, shopId }: Catalog,
  id: string,
): Promise<Dimensions | undefined> {
  const { rows } = await sql<Dimensions>`
    with renewed as (
      update pictures set used_at = now() where shop_id = ${shopId} and id = ${id}
      returning shop_id, id
    )
    select width, height from renewed join picture_sizes using (shop_id, id)
    order by width desc limit 1`.execute(database);
  return rows[0];
}

/** Where the same file is uploaded twice at once, the first to be stored stays. */
export function insertPicture(
  catalog: Catalog,
  id: string,
  sizes: readonly PictureSize[],
): Promise<void> {
  return inTransaction(catalog, async ({ database, shopId }) => {
    const rows = sizes.map(
      ({ width, height, webp }) => sql`(${shopId}, ${id}, ${width}, ${height}, ${webp})`,
    );
    const { numAffectedRows } = await sql`
      insert into pictures values (${shopId}, ${id}) on conflict do nothing`.execute(database);
    if (!numAffectedRows) return;
    await sql`insert into picture_sizes values ${sql.join(rows)}`.execute(database);
    await sql`insert into picture_sweeps values (${shopId}) on conflict do nothing`.execute(
      database,
    );
  });
}

/** The narrowest size that is at least this wide, or else the widest. */
export async function readPicture(
  { database, shopId }: Catalog,
  id: string,
  width: number,
): Promise<PictureSize | undefined> {
  const { rows } = await sql<PictureSize>`
    select width, height, webp from picture_sizes where shop_id = ${shopId} and id = ${id}
    order by width < ${width}, abs(width - ${width}) limit 1`.execute(database);
  return rows[0];
}
