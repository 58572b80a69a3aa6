import { createReadStream } from 'node:fs';

import type { PoolClient } from 'pg';

import { emptySchemas, refuseWhileRunning } from '../database/empty-schemas.js';
import { withDatabase } from '../database/with-database.js';
import { parseHeading } from './heading.js';
import { type Lines, load, splitLines } from './load.js';
import { findSchemas, migrationsUpTo, withConnection } from './schemas.js';

export interface RestoreFlags {
  replace?: boolean;
}

/** All or nothing. An older backup is brought up to date when the shop next starts. */
export async function runRestore(file: string, { replace }: RestoreFlags): Promise<void> {
  const input = file === '-' ? process.stdin : createReadStream(file);
  const lines = splitLines(input.setEncoding('utf8'));
  try {
    const schemas = await readHeading(file, lines);
    await withDatabase(process.env, (url) =>
      withConnection(url, async (client) => {
        await client.query('begin');
        const inTheWay = (await findSchemas(client)).filter((schema) => schemas.includes(schema));
        if (inTheWay.length > 0) await removeShop(client, inTheWay, replace);
        await load(client, lines).catch((cause: Error) => {
          const reason = `The backup cannot be loaded: ${cause.message}. Nothing was changed.`;
          throw new Error(reason, { cause });
        });
      }),
    );
  } finally {
    input.destroy();
  }
  console.error('Restored the shop.');
}

/** Gives the schemas that the backup holds, if this release can run on them. */
async function readHeading(file: string, lines: Lines): Promise<string[]> {
  const first = await lines.next().catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === 'ENOENT' ? 'it does not exist' : cause.code;
    throw new Error(`The file "${file}" cannot be read: ${reason}.`, { cause });
  });
  const versions = parseHeading(first.value ?? '');
  if (!versions) throw new Error(`"${file}" is not a file that "pannier backup" wrote.`);
  for (const version of versions) await migrationsUpTo(version, 'backup');
  return versions.map(({ schema }) => schema);
}

async function removeShop(client: PoolClient, schemas: string[], replace = false): Promise<void> {
  if (!replace) {
    throw new Error('The database already holds a shop. Add --replace to delete it and restore.');
  }
  await refuseWhileRunning(client, 'restore');
  await emptySchemas(client, schemas);
}
