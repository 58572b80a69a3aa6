import type { Amount } from '@pannier/money';
import { sql } from 'kysely';
import type { Sql } from '../sql.js';
import type { Day } from './days.js';

interface SalesOfDay {
  readonly date: string;
  readonly total: Amount;
  readonly testTotal: Amount;
  readonly orderCount: number;
}

/** As `leftToRefund`: an order from before there were totals has only its lines. */
const kept = sql`coalesce((totals -> 'total')::bigint, (
  select sum(price * quantity)::bigint
  from jsonb_to_recordset(lines) line (price bigint, quantity integer)
)) - refunded`;

/** Each day is one range of `orders_paid`. `offset 0` keeps the planner from the index of statuses. */
export async function selectSales(
  database: Sql,
  shopId: string,
  days: readonly Day[],
): Promise<SalesOfDay[]> {
  const { rows } = await sql<SalesOfDay>`
    select date, sold.*
    from json_to_recordset(${JSON.stringify(days)}) day (date text, start bigint, "end" bigint),
    lateral (
      select count(*) as "orderCount", coalesce(sum(kept), 0)::bigint as total,
        coalesce(sum(kept) filter (where test), 0)::bigint as "testTotal"
      from (
        select status, test, ${kept} as kept from orders
        where shop_id = ${shopId}
          and paid_at >= to_timestamp(start / 1000) and paid_at < to_timestamp("end" / 1000)
        offset 0
      ) paid where status in ('PAID', 'FULFILLED')
    ) sold order by date
  `.execute(database);
  return rows;
}
