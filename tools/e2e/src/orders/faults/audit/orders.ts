import assert from 'node:assert/strict';
import { times } from '../../../carts/testing/index.js';
import type { Ledger } from '../ledger.js';
import type { FullOrder } from '../read-orders.js';
import type { Shop } from '../shops.js';

/** Each order, status and refund that the shop acknowledged stands, and there is no other refund. */
export function checkAcknowledged(shop: Shop, orders: readonly FullOrder[], ledger: Ledger): void {
  const ordersById = new Map(orders.map((order) => [order.id, order]));
  for (const [id, purchase] of ledger.purchases) {
    if (purchase.shop !== shop) continue;
    const order = ordersById.get(id);
    assert.ok(order, `The acknowledged order ${id} is lost.`);
    const lines = purchase.order.orderLines.map(({ skuId, quantity }) => ({ skuId, quantity }));
    assert.deepEqual(order.orderLines, lines, `The order ${id} has other lines.`);
    assert.equal(order.price, purchase.order.price, `The order ${id} has another total.`);

    const past = ['OPEN', order.purchaseTime && 'PAID', order.status];
    for (const status of purchase.statuses) {
      assert.ok(past.includes(status), `The order ${id} was ${status}, and is ${order.status}.`);
    }

    const made = order.refunds.filter(({ reason }) => reason === 'REQUESTED');
    assert.deepEqual(
      made.map(({ lines, shipping, amount }) =>
        lines[0] || shipping ? { lines, shipping } : amount,
      ),
      purchase.refundRequests.map(
        ({ lines = [], shipping = false, amount }) => amount ?? { lines, shipping },
      ),
      `The order ${id} does not have one refund for each key.`,
    );
  }
}

export function checkNumbers({ handle }: Shop, newestFirst: readonly FullOrder[]): void {
  assert.deepEqual(
    newestFirst.map(({ number }) => number).reverse(),
    times(newestFirst.length, (index) => 1001 + index),
    `The order numbers of "${handle}" do not count up from 1001.`,
  );
}

export async function checkCarts(shop: Shop, { cartsInDoubt }: Ledger): Promise<void> {
  const { guest, merchant } = shop;
  const spareVariant = await merchant.list();
  for (const [id, owner] of cartsInDoubt) {
    if (owner !== shop || (await guest.cart(id))?.order) continue;
    await assert.doesNotReject(guest.add(id, spareVariant), `The cart ${id} is stuck.`);
  }
}
