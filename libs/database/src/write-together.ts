import pg from 'pg';
import type { Placed } from './keys.js';

/** Bad data, a broken constraint or a deadlock. After any other error the commit is in doubt. */
const ROLLED_BACK = /^(22|23|40)/;

/**
 * Lets concurrent writes share one statement, and so one commit. The statement gives a row for
 * each write that it made. Any other gets null here, and its request then makes it alone. So that
 * none holds up another, it may wait only for locks that all take last, and in one order.
 */
export async function writeTogether<Write, Row>(
  writes: readonly Write[],
  statement: (writes: readonly Write[]) => Promise<readonly Placed<Row>[]>,
): Promise<(Row | null)[]> {
  const results = writes.map((): Row | null => null);
  try {
    for (const row of await statement(writes)) results[row.place - 1] = row;
  } catch (error) {
    if (!(error instanceof pg.DatabaseError && ROLLED_BACK.test(error.code ?? ''))) throw error;
  }
  return results;
}
