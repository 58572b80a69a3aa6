import assert from 'node:assert/strict';
import { type FullOrder, readAllOrders } from '../read-orders.js';
import type { Scenario } from '../scenario.js';
import type { Stack } from '../stack.js';
import { checkMoney } from './money.js';
import { checkAcknowledged, checkCarts, checkNumbers } from './orders.js';
import { checkDiscounts, checkStock } from './stock.js';
import { checkWebhooks } from './webhooks.js';

/** Checks what the public API shows against what everyone else saw. It gives the orders. */
export async function audit({ receiver, logs }: Stack, scenario: Scenario): Promise<FullOrder[]> {
  const { shops, ledger } = scenario;
  const ordersOfShops: FullOrder[][] = [];
  for (const shop of shops) {
    const orders = await readAllOrders(shop.merchant);
    checkAcknowledged(shop, orders, ledger);
    checkNumbers(shop, orders);
    checkMoney(shop, orders, scenario);
    checkWebhooks(shop, orders, receiver);
    await checkStock(shop, orders, scenario);
    await checkDiscounts(shop, orders);
    await checkCarts(shop, ledger);
    ordersOfShops.push(orders);
  }
  const orders = ordersOfShops.flat();
  assert.equal(
    receiver.deliveriesByOrderId.size,
    orders.length,
    'A webhook told of no real order.',
  );
  assert.deepEqual(receiver.rejections, [], 'A webhook was badly signed.');
  logs.check();
  return orders;
}
