import { type RawBuilder, sql } from 'kysely';
import { inTransaction } from '../../catalog/in-transaction.js';
import type { Catalog } from '../../catalog/tables.js';
import { NO_RESULT, type Result } from './result.js';

export type Status = 'UPLOADED' | 'RUNNING' | 'CHECKED' | 'REFUSED' | 'IMPORTED' | 'FAILED';

export interface RunOptions {
  readonly map: readonly { readonly column: string; readonly field: string }[];
  readonly skipInvalid: boolean;
  readonly replace: boolean;
  readonly update: boolean;
  readonly ignoreCurrency?: boolean;
  readonly decimal: 'POINT' | 'COMMA' | null;
  readonly encoding: string | null;
  readonly sheet: string | null;
}

export interface Progress {
  readonly step: 'WAITING' | 'READING' | 'CHECKING' | 'WRITING';
  readonly progress: number;
}

/** One attempt at an uploaded file. */
export interface Run {
  readonly shopId: string;
  readonly id: string;
  readonly number: number;
  readonly dryRun: boolean;
  readonly options: RunOptions;
  readonly currency: string;
}

/** What comes back from a JSON column is the reader's own. */
type Parsed<Value> = { -readonly [Key in keyof Value]: Parsed<Value[Key]> };

export interface Import extends Parsed<Result> {
  readonly id: string;
  readonly fileName: string;
  readonly fileSize: number;
  readonly status: Status;
  readonly dryRun: boolean | null;
  readonly options: Parsed<RunOptions> | null;
  readonly step: Progress['step'] | null;
  readonly progress: number | null;
}

export const INTERRUPTED = {
  ...NO_RESULT,
  failure: 'The run was interrupted, and nothing was changed. Try again.',
} satisfies Result;
const OVERTAKEN: Result = {
  ...NO_RESULT,
  failure: 'The check was stopped, because another file was started in this shop. Try again.',
};

/** Its replica has died, or is cut off. Such a run reads as failed, and can no longer commit. */
export const isAbandoned = sql`
  (status = 'RUNNING' and seen_at < clock_timestamp() - interval '30 seconds')`;

export function readImport(catalog: Catalog, id: string): Promise<Import | null> {
  return readFirst(catalog, sql`and id = ${id}`);
}

export function readLatestImport(catalog: Catalog): Promise<Import | null> {
  return readFirst(
    catalog,
    sql`order by status = 'RUNNING' and not ${isAbandoned} desc, seen_at desc`,
  );
}

async function readFirst(
  { database, shopId }: Catalog,
  clause: RawBuilder<unknown>,
): Promise<Import | null> {
  type Row = Omit<Import, keyof Result> & { result: Parsed<Result> | null; isAbandoned: boolean };
  const { rows } = await sql<Row>`
    select id, name as "fileName", size as "fileSize", status, dry_run as "dryRun", options,
      step, progress, result, ${isAbandoned} as "isAbandoned"
    from imports where shop_id = ${shopId} and status <> 'UPLOADING' ${clause} limit 1
  `.execute(database);
  const [row] = rows;
  if (!row) return null;
  if (!row.isAbandoned) return { ...row, ...(row.result ?? NO_RESULT) };
  return { ...row, ...INTERRUPTED, status: 'FAILED', step: null, progress: null };
}

/** Gives the new run's number, or nothing if the file or the shop can have none now. */
export function beginRun(
  catalog: Catalog,
  id: string,
  dryRun: boolean,
  options: RunOptions,
): Promise<number | undefined> {
  return inTransaction(catalog, async ({ database, shopId }) => {
    const name = `pannier imports ${shopId}`;
    await sql`select pg_advisory_xact_lock(hashtextextended(${name}, 0))`.execute(database);
    const isStartable = sql`
      shop_id = ${shopId} and id = ${id} and status not in ('UPLOADING', 'IMPORTED')`;
    await sql`
      update imports set status = 'FAILED', step = null, progress = null, result = case
        when ${isAbandoned} then ${JSON.stringify(INTERRUPTED)}::json
        else ${JSON.stringify(OVERTAKEN)}::json
      end
      where shop_id = ${shopId} and status = 'RUNNING' and (dry_run or ${isAbandoned})
        and exists (select from imports where ${isStartable})`.execute(database);
    const { rows } = await sql<{ run: number }>`
      update imports set status = 'RUNNING', run = run + 1, dry_run = ${dryRun},
        options = ${JSON.stringify(options)}, step = 'WAITING', progress = 0, result = null,
        seen_at = clock_timestamp()
      where ${isStartable}
        and not exists (select from imports where shop_id = ${shopId} and status = 'RUNNING')
      returning run`.execute(database);
    return rows[0]?.run;
  });
}

/** Says that the run goes on. False when it has ended, by its own doing or not. */
export function recordProgress(
  catalog: Catalog,
  run: Run,
  { step, progress }: Progress,
): Promise<boolean> {
  return updateRun(catalog, run, sql`step = ${step}, progress = ${progress}`);
}

/** False when the run had ended already. */
export function endRun(
  catalog: Catalog,
  run: Run,
  status: Status,
  result: Result,
): Promise<boolean> {
  const json = JSON.stringify(result);
  return updateRun(
    catalog,
    run,
    sql`status = ${status}, result = ${json}, step = null, progress = null`,
  );
}

async function updateRun(
  { database, shopId }: Catalog,
  { id, number }: Run,
  changes: RawBuilder<unknown>,
): Promise<boolean> {
  const { numAffectedRows } = await sql`
    update imports set ${changes}, seen_at = clock_timestamp()
    where shop_id = ${shopId} and id = ${id} and run = ${number}
      and status = 'RUNNING' and not ${isAbandoned}`.execute(database);
  return numAffectedRows === 1n;
}
