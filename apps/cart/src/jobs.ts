import { type Job, runEach } from '@pannier/graphql-server';
import { removeOldCarts } from './carts/store.js';
import type { CartService } from './context.js';
import { removeOldGuesses } from './discounts/guesses.js';
import { removeOldEvents } from './events/store.js';
import { removeOldNotices } from './notices/store.js';
import { abandonOverdueAttempts } from './orders/attempts.js';
import { reportFulfilments } from './orders/fulfilments.js';
import { returnDueStock } from './orders/releases.js';
import { closeUnpaidOrders } from './orders/store.js';
import { claimDuePayments } from './payments/store.js';
import { syncPayment } from './payments/sync-payment.js';
import { claimDueRefunds } from './refunds/store.js';
import { syncRefund } from './refunds/sync-refund.js';

export function listJobs(service: CartService): Job[] {
  const {
    database: { sql },
    productService,
  } = service;
  const { PANNIER_UNPAID_ORDER_SECONDS, PANNIER_GUEST_CART_SECONDS } = service.settings;
  return [
    { name: 'undo interrupted checkouts', run: (limit) => abandonOverdueAttempts(sql, limit) },
    {
      name: 'close unpaid orders',
      run: (limit) => closeUnpaidOrders(sql, PANNIER_UNPAID_ORDER_SECONDS, limit),
    },
    {
      name: 'follow payments',
      batchSize: 16,
      run: async (limit) =>
        runEach(await claimDuePayments(sql, PANNIER_UNPAID_ORDER_SECONDS, limit), (payment) =>
          syncPayment(service, payment, payment.isOver),
        ),
    },
    {
      name: 'follow refunds',
      batchSize: 16,
      run: async (limit) =>
        runEach(await claimDueRefunds(sql, limit), (refund) => syncRefund(service, refund)),
    },
    {
      name: 'return stock',
      batchSize: 8,
      run: (limit) => returnDueStock(sql, productService, limit),
    },
    {
      name: 'report fulfilled orders',
      run: (limit) => reportFulfilments(sql, productService, limit),
    },
    {
      name: 'remove old carts',
      pauseMs: Math.min(PANNIER_GUEST_CART_SECONDS, 10) * 1000,
      run: (limit) => removeOldCarts(sql, PANNIER_GUEST_CART_SECONDS, limit),
    },
    { name: 'remove old notices', pauseMs: 60_000, run: (limit) => removeOldNotices(sql, limit) },
    { name: 'remove old guesses', pauseMs: 60_000, run: (limit) => removeOldGuesses(sql, limit) },
    {
      name: 'remove old events',
      pauseMs: 60_000,
      batchSize: 5000,
      run: (limit) => removeOldEvents(sql, limit),
    },
  ];
}
