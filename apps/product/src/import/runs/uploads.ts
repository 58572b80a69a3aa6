import { refuse } from '@pannier/graphql-server';
import { sql } from 'kysely';
import { createId } from '../../catalog/create-id.js';
import type { Catalog, CatalogSql } from '../../catalog/tables.js';
import { isAbandoned } from './store.js';

const CHUNK_BYTES = 2 ** 20;
/** Besides one that is running. */
const FILES_PER_SHOP = 3;

/** Stores a file in chunks, so that memory holds one. Nothing is left of a file that fails. */
export async function storeUpload(
  catalog: Catalog,
  name: string,
  body: AsyncIterable<Buffer>,
): Promise<string> {
  const { database, shopId } = catalog;
  const id = createId();
  const isIt = sql`shop_id = ${shopId} and id = ${id}`;
  await sql`insert into imports (shop_id, id, name) values (${shopId}, ${id}, ${name})`.execute(
    database,
  );
  try {
    await makeRoom(catalog);
    let position = 0;
    for await (const bytes of inChunks(body)) {
      const { numAffectedRows } = await sql`
        with upload as (
          update imports set size = size + ${bytes.length}, seen_at = now() where ${isIt}
          returning shop_id, id
        )
        insert into import_chunks select *, ${position++}, ${bytes} from upload`.execute(database);
      if (numAffectedRows === 0n) {
        throw refuse('INVALID_STATE', 'Later uploads took the place of this one. Send it again.');
      }
    }
    await sql`update imports set status = 'UPLOADED' where ${isIt}`.execute(database);
    return id;
  } catch (error) {
    await sql`delete from imports where ${isIt}`.execute(database);
    throw error;
  }
}

async function makeRoom({ database, shopId }: Catalog): Promise<void> {
  const isIdle = sql`shop_id = ${shopId} and (status <> 'RUNNING' or ${isAbandoned})`;
  await sql`
    delete from imports where ${isIdle} and id in (
      select id from imports where ${isIdle} order by seen_at desc offset ${FILES_PER_SHOP}
    )`.execute(database);
}

async function* inChunks(body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of body) {
    pieces.push(piece);
    size += piece.length;
    if (size < CHUNK_BYTES) continue;
    yield Buffer.concat(pieces);
    [pieces, size] = [[], 0];
  }
  yield Buffer.concat(pieces);
}

export async function* readUpload(
  { database, shopId }: Catalog,
  id: string,
): AsyncGenerator<Buffer> {
  for (let position = 0; ; position++) {
    const { rows } = await sql<{ bytes: Buffer }>`
      select bytes from import_chunks
      where shop_id = ${shopId} and import_id = ${id} and position = ${position}`.execute(database);
    if (!rows[0]) return;
    yield rows[0].bytes;
  }
}

/** Keeps the report. */
export async function removeFile({ database, shopId }: Catalog, id: string): Promise<void> {
  await sql`delete from import_chunks where shop_id = ${shopId} and import_id = ${id}`.execute(
    database,
  );
}

export async function removeOldImports(database: CatalogSql, limit: number): Promise<number> {
  const { numAffectedRows } = await sql`
    delete from imports where ctid = any(array(
      select ctid from imports where seen_at < now() - interval '1 day'
      order by seen_at limit ${limit} for update skip locked
    ))`.execute(database);
  return Number(numAffectedRows);
}
