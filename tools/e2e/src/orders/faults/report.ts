import type { FullOrder } from './read-orders.js';
import type { Scenario } from './scenario.js';
import type { Stack } from './stack.js';

type Tally = Record<string, number>;

export interface FaultReport {
  checkoutsTried: number;
  ordersAcknowledged: number;
  ordersByStatus: Tally;
  paymentsByStatus: Tally;
  refundsByOutcome: Tally;
  atStripe: Record<'sessions' | 'charges' | 'refunds' | 'events', number>;
  killsAtStripeCalls: Tally;
  webhooksReceived: number;
  logLinesSearched: number;
  errorsSeen: Tally;
}

export function writeReport(
  { stripe, receiver, logs }: Stack,
  { ledger }: Scenario,
  orders: readonly FullOrder[],
  kills: readonly string[],
): FaultReport {
  const payments = orders.flatMap((order) => order.payments);
  const refunds = orders.flatMap((order) => order.refunds);
  return {
    checkoutsTried: ledger.purchases.size + ledger.cartsInDoubt.size,
    ordersAcknowledged: ledger.purchases.size,
    ordersByStatus: tally(orders.map(({ status }) => status)),
    paymentsByStatus: tally(payments.map(({ status }) => status)),
    refundsByOutcome: tally(refunds.map(({ reason, status }) => `${reason} ${status}`)),
    atStripe: {
      sessions: stripe.sessions.length,
      charges: stripe.charges.length,
      refunds: stripe.refunds.length,
      events: stripe.events.length,
    },
    killsAtStripeCalls: tally(kills),
    webhooksReceived: [...receiver.deliveriesByOrderId.values()].flat().length,
    logLinesSearched: logs.lineCount,
    errorsSeen: ledger.errors,
  };
}

function tally(names: readonly string[]): Tally {
  const counts: Tally = {};
  for (const name of names.toSorted()) counts[name] = (counts[name] ?? 0) + 1;
  return counts;
}
