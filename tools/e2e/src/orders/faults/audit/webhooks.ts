import assert from 'node:assert/strict';
import type { FullOrder } from '../read-orders.js';
import type { Delivery, Receiver } from '../receiver.js';
import type { Shop } from '../shops.js';

/** The receiver heard of each change, and of nothing that did not happen. */
export function checkWebhooks(shop: Shop, orders: readonly FullOrder[], receiver: Receiver): void {
  for (const order of orders) {
    const describe = (type: string, refund?: Delivery['refund']): string =>
      summarize({ type: `order.${type}`, shop: shop.handle, number: order.number, refund });
    const heard = new Set(receiver.deliveriesByOrderId.get(order.id)?.map(summarize));
    const expected = new Set([describe('placed'), describe(order.status.toLowerCase())]);
    if (order.purchaseTime) expected.add(describe('paid'));

    for (const refund of order.refunds) {
      const hasFailed = refund.status === 'FAILED';
      expected.add(describe(hasFailed ? 'refund_failed' : 'refunded', refund));
      // It may have succeeded first.
      if (hasFailed) heard.delete(describe('refunded', refund));
    }
    assert.deepEqual(heard, expected, `The webhook heard otherwise of the order ${order.id}.`);
  }
}

function summarize({ type, shop, number, refund }: Delivery): string {
  return [type, shop, number, refund?.id, refund?.amount].join(' ').trim();
}
