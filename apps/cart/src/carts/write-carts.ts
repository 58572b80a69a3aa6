import { atPlace, type Placed, toKey, wanted, writeTogether } from '@pannier/database';
import { SharedBatches, type SharedEnvironment } from '@pannier/loader';
import { type RawBuilder, sql } from 'kysely';
import type { Context } from '../context.js';
import { shareBatches } from '../loaders.js';
import type { RowKey, Sql } from '../sql.js';
import { watchCompany } from './watch-company.js';

interface CartWrite {
  readonly key: string;
  readonly given: object;
}

/** Gives nothing if the statement passed the cart over. */
type WriteCart<Given, Row> = (
  context: Context,
  cart: RowKey,
  given: Given,
  /** False for a write that may wait for a lock on another row. */
  mayShare?: boolean,
) => Promise<Row | undefined>;

/**
 * A write to one cart, whose statement and commit concurrent requests share. The statement gets the
 * table `change`, with each cart's `shop_id` and `id`, what was `given` as `jsonb`, and a `place`,
 * which it must return.
 */
export function defineCartWrite<Given extends object, Row>(
  name: string,
  statementFor: (change: RawBuilder<unknown>) => RawBuilder<Placed<Row>>,
): WriteCart<Given, Row> {
  async function run(
    database: Sql,
    writes: readonly CartWrite[],
    locking = sql``,
  ): Promise<readonly Placed<Row>[]> {
    const change = sql`(
      select place, shop_id, id, ${atPlace(writes.map(({ given }) => given))} as given
      from ${wanted(writes.map(({ key }) => key))} ${locking}
      offset 0
    ) change`;
    return (await statementFor(change).execute(database)).rows;
  }

  const loaderOf = shareBatches(
    (options) =>
      new SharedBatches(
        (writes: readonly CartWrite[], { partition }: SharedEnvironment<CartWrite, Sql>) =>
          writeTogether(writes, (all) => run(partition, all, unlessLocked)),
        { ...options, name, maxConcurrency: 2, maxBatchSize: 100 },
      ),
  );

  const withCompany = watchCompany();
  return function writeCart(context, { shopId, id }, given, mayShare = true) {
    const write = { key: toKey(shopId, id), given };
    return withCompany(async (hasCompany) => {
      const made = hasCompany && mayShare ? await loaderOf(context).load(write) : null;
      return made ?? (await run(context.sql, [write]))[0];
    });
  };
}

const unlessLocked = sql`join carts using (shop_id, id) for no key update of carts skip locked`;
