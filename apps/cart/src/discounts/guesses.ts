import { CLIENT_HEADER, refuse } from '@pannier/graphql-server';
import { sql } from 'kysely';
import type { Context } from '../context.js';
import type { Sql } from '../sql.js';

const MOST_MISSES = 10;

/**
 * Limits guessing, across carts and replicas. A right code is refused too once a client is over the
 * limit, or the answer would still tell it apart.
 */
export async function countGuess(context: Context, isRight: boolean): Promise<void> {
  const { identity, shop, headers } = context.caller;
  if (identity.role === 'admin') return;
  const client = identity.subject
    ? `customer ${identity.subject}`
    : `address ${String(headers[CLIENT_HEADER] ?? '')}`;
  const miss = Number(!isRight);
  const { rows } = await sql<{ misses: number }>`
    insert into code_guesses as old (shop_id, client, misses)
    values (${shop.id}, md5(${client}), ${miss})
    on conflict (shop_id, client) do update set
      misses = excluded.misses + case when old.reset_at > now() then old.misses else 0 end,
      reset_at = case when old.reset_at > now() then old.reset_at else excluded.reset_at end
    returning misses
  `.execute(context.sql);
  if ((rows[0]?.misses ?? 0) - miss >= MOST_MISSES) {
    throw refuse('RATE_LIMITED', 'Too many unknown codes were tried. Wait a minute.', {
      field: 'input.discountCode',
    });
  }
}

export async function removeOldGuesses(database: Sql, limit: number): Promise<number> {
  const { numAffectedRows } = await sql`
    delete from code_guesses where ctid = any(array(
      select ctid from code_guesses where reset_at < now() limit ${limit} for update skip locked
    ))
  `.execute(database);
  return Number(numAffectedRows);
}
