import type { PoolClient } from 'pg';

/** Every name is quoted for SQL where it needs to be. */
export interface Table {
  name: string;
  columns: string[];
  /** The tables that its foreign keys point to. */
  parents: string[];
}

/**
 * In 0.1.0, its migration gives a restored catalog a new identity. With the old one, a shared cache
 * would take what it stored after the backup for current.
 */
const leftOut = ['product.catalog_version'];

/** A schema's tables, in an order in which they can be filled. */
export async function listTables(client: PoolClient, schema: string): Promise<Table[]> {
  const { rows } = await client.query<Table>(
    `select oid::regclass::text as name,
       array(
         select quote_ident(attname) from pg_attribute
         where attrelid = tables.oid and attnum > 0 and not attisdropped and attgenerated = ''
         order by attnum
       ) as columns,
       array(
         select confrelid::regclass::text from pg_constraint
         where conrelid = tables.oid and contype = 'f'
       ) as parents
     from pg_class as tables
     where relnamespace = $1::regnamespace and relkind = 'r'
     order by relname`,
    [schema],
  );
  return parentsFirst(rows.filter(({ name }) => !leftOut.includes(name)));
}

/** Where each of a schema's used sequences stands. */
export async function listSequences(
  client: PoolClient,
  schema: string,
): Promise<{ name: string; value: string }[]> {
  const { rows } = await client.query<{ name: string; value: string }>(
    `select quote_literal(format('%I.%I', schemaname, sequencename)) as name,
       last_value::text as value
     from pg_sequences where schemaname = $1 and last_value is not null
     order by sequencename`,
    [schema],
  );
  return rows;
}

function parentsFirst(tables: readonly Table[]): Table[] {
  const seen = new Set<Table>();
  function visit(table: Table): Table[] {
    if (seen.has(table)) return [];
    seen.add(table);
    return [...tables.filter(({ name }) => table.parents.includes(name)).flatMap(visit), table];
  }
  return tables.flatMap(visit);
}
