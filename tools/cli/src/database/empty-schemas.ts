import type { PoolClient } from 'pg';

/** `command` is what to repeat once Pannier has stopped. */
export async function refuseWhileRunning(client: PoolClient, command: string): Promise<void> {
  const others = await client.query(`
    select from pg_stat_activity
    where datname = current_database() and application_name = 'pannier' and pid <> pg_backend_pid()
  `);
  if (others.rows.length > 0) {
    throw new Error(`Pannier is running on this database. Stop it, and then ${command}.`);
  }
}

/**
 * Drops all that any release's migrations may have made. The schemas stay, since their owner may
 * lack the right to make them again.
 */
export async function emptySchemas(client: PoolClient, schemas: string[]): Promise<void> {
  const { rows } = await client.query<{ statement: string }>(
    `select format('drop %s if exists %s cascade', type, identity) as statement
     from pg_depend, pg_identify_object(classid, objid, 0)
     where refclassid = 'pg_namespace'::regclass and refobjid = any($1::regnamespace[])
       and type = any('{table,view,materialized view,sequence,type,function,procedure,aggregate}')
     order by type <> 'table'`,
    [schemas],
  );
  await client.query(rows.map(({ statement }) => statement).join(';'));
}
