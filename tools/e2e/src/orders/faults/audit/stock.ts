import assert from 'node:assert/strict';
import type { FullOrder, Units } from '../read-orders.js';
import type { Scenario } from '../scenario.js';
import type { Shop } from '../shops.js';

export async function checkStock(
  { merchant, openingStock }: Shop,
  orders: readonly FullOrder[],
  { ledger, stripe }: Scenario,
): Promise<void> {
  const madeAtStripe = new Set(stripe.refunds.map(({ metadata }) => metadata.pannier_refund));

  /** A refund that Stripe refused puts nothing back. One that failed later has. */
  function restockedOf({ id, refunds }: FullOrder): Units[] {
    const requests = ledger.purchases.get(id)?.refundRequests ?? [];
    return refunds
      .filter(({ reason }) => reason === 'REQUESTED')
      .filter((_, index) => requests[index]?.restock)
      .filter((refund) => refund.status === 'SUCCEEDED' || madeAtStripe.has(refund.id))
      .flatMap(({ lines }) => lines);
  }

  for (const [variant, opening] of openingStock) {
    const count = (lines: Units[]): number =>
      lines.reduce((sum, line) => sum + (line.skuId === variant.skuId ? line.quantity : 0), 0);
    const countIn = (status: string): number =>
      orders
        .filter((order) => order.status === status)
        .reduce((sum, order) => sum + count(order.orderLines) - count(restockedOf(order)), 0);
    const held = countIn('PAID');
    const stock = opening - held - countIn('FULFILLED');
    assert.deepEqual(
      await merchant.unitsOf(variant),
      { stock, held },
      'The stock does not add up.',
    );
  }
}

export async function checkDiscounts(
  { merchant }: Shop,
  orders: readonly FullOrder[],
): Promise<void> {
  const { nodes } = await merchant.ask<{
    nodes: { code: string; uses: number; maxUses: number }[];
  }>('{ discounts { nodes { code uses maxUses } } }');
  const standing = orders.filter(({ status }) => status === 'PAID' || status === 'FULFILLED');
  for (const { code, uses, maxUses } of nodes) {
    const { length } = standing.filter(({ discountCode }) => discountCode === code);
    assert.equal(uses, length, `"${code}" counts ${uses} uses, and ${length} orders have it.`);
    assert.ok(uses <= maxUses, `"${code}" was used more often than it may be.`);
  }
}
