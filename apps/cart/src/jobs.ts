import type { Job } from '@pannier/graphql-server';
import { removeOldCarts } from './carts/store.js';
import type { ProductService } from './catalog/product-service.js';
import { removeOldGuesses } from './discounts/guesses.js';
import { removeOldEvents } from './events/store.js';
import { abandonOverdueAttempts } from './orders/attempts.js';
import { reportFulfilments } from './orders/fulfilments.js';
import { returnDueStock } from './orders/releases.js';
import { closeUnpaidOrders } from './orders/store.js';
import type { CartSettings } from './settings.js';
import type { Sql } from './sql.js';

export function listJobs(
  sql: Sql,
  productService: ProductService,
  { PANNIER_UNPAID_ORDER_SECONDS, PANNIER_GUEST_CART_SECONDS }: CartSettings,
): Job[] {
  return [
    { name: 'undo interrupted checkouts', run: (limit) => abandonOverdueAttempts(sql, limit) },
    {
      name: 'close unpaid orders',
      run: (limit) => closeUnpaidOrders(sql, PANNIER_UNPAID_ORDER_SECONDS, limit),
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
    { name: 'remove old guesses', pauseMs: 60_000, run: (limit) => removeOldGuesses(sql, limit) },
    {
      name: 'remove old events',
      pauseMs: 60_000,
      batchSize: 5000,
      run: (limit) => removeOldEvents(sql, limit),
    },
  ];
}
