import assert from 'node:assert/strict';
import { eventually } from '@pannier/testing';
import type { Stack } from '../stack.js';

/** Resolves when no work is left on record, so that nothing moves any more. */
export async function untilSettled({ database }: Stack): Promise<void> {
  await eventually(
    async () => {
      const unsettled = await database.query(`
        select 'checkout' as kind, id from cart.carts where attempt_id is not null
        union all select 'release', order_id from cart.stock_releases
        union all select 'fulfilment', id from cart.orders
          where status = 'FULFILLED' and not fulfilment_reported
        union all select 'unpaid order', id from cart.orders where status = 'OPEN'
        union all select 'payment', id from cart.payments where status = 'PENDING'
        union all select 'refund', id from cart.refunds where status = 'PENDING' or restock_due
        union all select 'notice', id from cart.notices where status = 'PENDING'
      `);
      assert.deepEqual(unsettled, [], 'The shop did not settle.');
    },
    { timeoutMs: 180_000, intervalMs: 250 },
  );
}
