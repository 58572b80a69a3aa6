import { checkInput, refuse, refuseUnknown, requireAdmin } from '@pannier/graphql-server';
import { CamelCasePlugin, type Kysely, sql } from 'kysely';
import type { z } from 'zod';
import type { Context } from './context.js';
import { createId } from './create-id.js';
import type { Sql } from './sql.js';

/** Rows that a shop's admins edit, whose columns are the fields of their input. */
export interface RecordKind {
  readonly table: string;
  readonly noun: string;
  readonly rules: z.ZodType<object>;
  /** Lays an input over a stored row, where one field can outdate another. */
  merge?(stored: object, input: object): object;
  /** How many one shop may have. */
  readonly most?: number;
}

type Tables = Kysely<Record<string, Record<string, unknown>>>;

const camelCase = new CamelCasePlugin();

export function inCamelCase(database: Sql): Tables {
  return database.withPlugin(camelCase) as Tables;
}

/** A shop's edits take turns, so that none undoes another. */
export function editAsAdmin<Result>(
  context: Context,
  action: string,
  edit: (transaction: Tables, shopId: string) => Promise<Result>,
): Promise<Result> {
  const { identity, shop } = context.caller;
  requireAdmin(identity, action);
  return inCamelCase(context.sql)
    .transaction()
    .execute(async (transaction) => {
      const lock = sql`select pg_advisory_xact_lock(hashtext('pannier rates'), hashtext(${shop.id}))`;
      await lock.execute(transaction);
      return edit(transaction, shop.id);
    });
}

/** With an id it updates, and a field that is left out keeps its value. */
export function saveRecord<Row>(
  context: Context,
  kind: RecordKind,
  input: { readonly id?: string | null },
): Promise<Row> {
  const { table, noun, rules, most } = kind;
  return editAsAdmin(context, `save a ${noun}`, async (transaction, shopId) => {
    const id = input.id ?? createId();
    const all = transaction.selectFrom(table).where('shopId', '=', shopId);
    const stored = await all.selectAll().where('id', '=', id).executeTakeFirst();
    if (!stored && input.id != null) throw refuseUnknown(noun, id);
    const merged = kind.merge?.(stored ?? {}, input) ?? { ...stored, ...input };
    const fields = checkInput(rules, merged, 'input');
    if (!stored && most && (await all.select('id').execute()).length >= most) {
      throw refuse('BAD_USER_INPUT', `A shop has at most ${most} ${noun}s.`);
    }
    const write = stored
      ? transaction.updateTable(table).set(fields).where('shopId', '=', shopId).where('id', '=', id)
      : transaction.insertInto(table).values({ ...fields, shopId, id });
    return (await write.returningAll().executeTakeFirstOrThrow()) as Row;
  });
}

export function deleteRecord(
  context: Context,
  { table, noun }: RecordKind,
  id: string,
): Promise<boolean> {
  return editAsAdmin(context, `delete a ${noun}`, async (transaction, shopId) => {
    const deletion = transaction
      .deleteFrom(table)
      .where('shopId', '=', shopId)
      .where('id', '=', id);
    if ((await deletion.executeTakeFirstOrThrow()).numDeletedRows === 0n) {
      throw refuseUnknown(noun, id);
    }
    return true;
  });
}
