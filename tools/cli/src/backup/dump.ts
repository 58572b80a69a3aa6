import { bookkeepingTables, createSchema } from '@pannier/database';
import type { PoolClient } from 'pg';
import { to as copyTo } from 'pg-copy-streams';

import { formatHeading } from './heading.js';
import { type SchemaVersion, migrationsUpTo } from './schemas.js';
import { listSequences, listTables } from './tables.js';

/** Uploads wait a day at most, and may be far larger than the catalog that they would make. */
const TRANSIENT_TABLES = ['product.imports', 'product.import_chunks'];

type Text = AsyncGenerator<string | Buffer>;

/**
 * Streams the schemas as of one instant, as SQL that any supported PostgreSQL loads: the migrations
 * that made them, and then their rows. The PostgreSQL from npm comes without `pg_dump`, and the
 * one of a system refuses a server that is newer than itself.
 */
export async function* dump(client: PoolClient, schemas: readonly string[]): Text {
  await client.query(`
    begin isolation level repeatable read read only;
    set local search_path = '';
    set local datestyle = 'ISO';
    set local timezone = 'UTC';
    set local statement_timeout = 0;
  `);
  const versions: SchemaVersion[] = [];
  for (const schema of schemas) versions.push(await readVersion(client, schema));

  yield formatHeading(versions);
  yield '-- Load it with "pannier restore", or with psql into an empty database.\n';
  yield "begin;\nset local client_encoding = 'UTF8';\nset local statement_timeout = 0;\n";
  for (const version of versions) {
    yield* dumpStructure(version);
    yield* dumpRows(client, version.schema);
  }
  yield '\ncommit;\n';
}

async function readVersion(client: PoolClient, schema: string): Promise<SchemaVersion> {
  const { rows } = await client.query<{ version: number | null }>(
    `select max(version) as version from ${schema}.migrations`,
  );
  return { schema, version: rows[0]?.version ?? 0 };
}

async function* dumpStructure(version: SchemaVersion): Text {
  const { schema } = version;
  yield `\n${createSchema(schema)}\nset local search_path = ${schema}, public;\n`;
  yield bookkeepingTables;
  for (const { name, text } of await migrationsUpTo(version, 'database')) {
    yield `\n-- ${name}\n${text.trim()}\n`;
  }
}

async function* dumpRows(client: PoolClient, schema: string): Text {
  const all = await listTables(client, schema);
  const tables = all.filter(({ name }) => !TRANSIENT_TABLES.includes(name));
  const names = tables.map(({ name }) => name).join(', ');
  // A migration may have put rows there.
  yield `\ntruncate ${names};\n`;
  for (const { name, columns } of tables) {
    const target = `${name} (${columns.join(', ')})`;
    yield `copy ${target} from stdin;\n`;
    yield* client.query(copyTo(`copy ${target} to stdout`));
    yield '\\.\n';
  }
  for (const { name, value } of await listSequences(client, schema)) {
    yield `select setval(${name}, ${value});\n`;
  }
  yield `analyze ${names};\n`;
}
