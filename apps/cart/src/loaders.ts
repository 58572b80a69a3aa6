import { byKey, type Placed, toKey, wanted } from '@pannier/database';
import { defineLoader } from '@pannier/graphql-server';
import { type DataLoader, SharedBatches, type SharedEnvironment } from '@pannier/loader';
import { sql } from 'kysely';
import type { CartService, Context } from './context.js';
import type { Sql, Table } from './sql.js';

/**
 * Requests with the same `sql` share their calls, and one that is traced has its own. So no call may
 * depend on who asks: access is checked on what comes back.
 *
 * These loaders remember nothing, so no value can be stale after a mutation. Nothing is lost: the
 * fields that read one cart, order or product all ask in the same batch.
 */
export function shareBatches<Key, Value>(
  create: (options: object, service: CartService) => SharedBatches<Key, Value, string, Sql>,
): (context: Context) => DataLoader<Key, Value, string> {
  return defineLoader((service) => {
    const { instrumentationFor } = service;
    // No key can fail a call, so a failure is an outage, and asking again would only add to it.
    const batches = create({ instrumentation: instrumentationFor(), retryAlone: false }, service);
    return ({ caller, sql: database }) =>
      batches.loader(database, {
        cache: false,
        instrumentation: caller.sharesWork ? undefined : instrumentationFor(caller),
      });
  });
}

/** The requests of all shops share its statements, and each looks only in its own shop. */
export function loadById<Row>({
  name,
  columns,
}: Table): (context: Context, id: string) => Promise<Row | null> {
  async function read(
    keys: readonly string[],
    { partition }: SharedEnvironment<string, Sql>,
  ): Promise<Map<string, Row>> {
    const { rows } = await sql<Placed<Row>>`
      select place, ${columns} from ${wanted(keys)} join ${sql.table(name)} using (shop_id, id)
    `.execute(partition);
    return byKey(keys, rows);
  }
  const loaderOf = shareBatches((options) =>
    SharedBatches.mapped(read, { ...options, name, maxConcurrency: 2, maxBatchSize: 500 }),
  );
  return (context, id) => loaderOf(context).load(toKey(context.caller.shop.id, id));
}

/** The same for the rows that belong to an order, oldest first. */
export function loadOfOrder<Row>({
  name,
  columns,
}: Table): (context: Context, orderId: string) => Promise<Row[]> {
  async function read(
    keys: readonly string[],
    { partition }: SharedEnvironment<string, Sql>,
  ): Promise<Row[][]> {
    const { rows } = await sql<Placed<Row>>`
      select place, ${columns}
      from ${wanted(keys, 'order_id')} join ${sql.table(name)} using (shop_id, order_id)
      order by create_time
    `.execute(partition);
    const lists = keys.map((): Row[] => []);
    for (const row of rows) lists[row.place - 1]?.push(row);
    return lists;
  }
  const loaderOf = shareBatches(
    (options) =>
      new SharedBatches(read, { ...options, name, maxConcurrency: 2, maxBatchSize: 500 }),
  );
  return (context, orderId) => loaderOf(context).load(toKey(context.caller.shop.id, orderId));
}
