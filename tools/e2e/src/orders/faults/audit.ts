import assert from 'node:assert/strict';
import { eventually, type TestDatabase } from '@pannier/testing';
import type { Merchant, Order, Variant } from '../../carts/testing/index.js';
import type { Scenario } from './crowd.js';

/** Resolves when no checkout, release, fulfilment or unpaid order is left, so that nothing moves any more. */
export async function untilSettled(database: TestDatabase): Promise<void> {
  await eventually(
    async () => {
      const unsettled = await database.query(`
        select 'checkout' as kind, id from cart.carts where attempt_id is not null
        union all select 'release', order_id from cart.stock_releases
        union all select 'fulfilment', id from cart.orders
          where status = 'FULFILLED' and not fulfilment_reported
        union all select 'unpaid order', id from cart.orders where status = 'OPEN'
      `);
      assert.deepEqual(unsettled, [], 'The shop did not settle.');
    },
    { timeoutMs: 90_000, intervalMs: 250 },
  );
}

/** Checks, through the public API, all that must hold afterwards. It gives the orders. */
export async function audit(
  { guest, merchant, ledger }: Scenario,
  openingStock: ReadonlyMap<Variant, number>,
  spareVariant: Variant,
): Promise<Order[]> {
  const orders = await listAllOrders(merchant);
  const ordersById = new Map(orders.map((order) => [order.id, order]));

  for (const [cartId, told] of ledger.ordersByCartId) {
    if (told) {
      const kept = ordersById.get(told.id);
      assert.ok(kept, `The acknowledged order ${told.id} is lost.`);
      assert.deepEqual(unitsOf(kept), unitsOf(told), `The order ${told.id} has other lines.`);
      if (told.status !== 'OPEN') assert.equal(kept.status, told.status);
    } else if (!(await guest.cart(cartId))?.order) {
      await assert.doesNotReject(guest.add(cartId, spareVariant), `The cart ${cartId} is stuck.`);
    }
  }

  for (const [variant, opening] of openingStock) {
    const countIn = (...statuses: string[]): number =>
      orders
        .flatMap(({ status, orderLines }) => (statuses.includes(status) ? orderLines : []))
        .filter(({ skuId }) => skuId === variant.skuId)
        .reduce((sum, { quantity }) => sum + quantity, 0);
    const held = countIn('OPEN', 'PAID');
    const stock = opening - held - countIn('FULFILLED');
    assert.deepEqual(await merchant.unitsOf(variant), { stock, held });
  }
  return orders;
}

function unitsOf({ orderLines }: Order): string[] {
  return orderLines.map(({ skuId, quantity }) => `${quantity} of ${skuId}`);
}

async function listAllOrders(merchant: Merchant, after?: string): Promise<Order[]> {
  const { nodes, pageInfo } = await merchant.ask<{
    nodes: Order[];
    pageInfo: { hasNextPage: boolean; endCursor: string };
  }>(
    `query ($after: String) {
      orders(first: 250, after: $after) {
        nodes { id status price orderLines { skuId quantity } }
        pageInfo { hasNextPage endCursor }
      }
    }`,
    { after },
  );
  if (!pageInfo.hasNextPage) return nodes;
  return [...nodes, ...(await listAllOrders(merchant, pageInfo.endCursor))];
}
