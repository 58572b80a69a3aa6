import type { FastifyBaseLogger } from 'fastify';
import { removeIdleGuestCarts } from '../carts/store.js';
import type { ProductService } from '../catalog/product-service.js';
import { removeOldEvents } from '../events/store.js';
import { abandonOverdueAttempts } from '../orders/attempts.js';
import { returnDueStock } from '../orders/releases.js';
import { closeUnpaidOrders } from '../orders/store.js';
import type { CartSettings } from '../settings.js';
import type { Sql } from '../database.js';
import { type Chore, repeat } from './repeat.js';

interface UpkeepOptions {
  sql: Sql;
  productService: ProductService;
  settings: CartSettings;
  log: FastifyBaseLogger;
}

/**
 * Starts the work that no request asks for, and gives the function that stops it. Every replica
 * does all of it: each statement skips the rows that another has locked.
 */
export function startUpkeep({
  sql,
  productService,
  settings,
  log,
}: UpkeepOptions): () => Promise<void> {
  const { PANNIER_UNPAID_ORDER_SECONDS, PANNIER_GUEST_CART_SECONDS } = settings;
  const chores: Chore[] = [
    {
      name: 'undo interrupted checkouts',
      pauseMs: 1000,
      batchSize: 500,
      run: (limit) => abandonOverdueAttempts(sql, limit),
    },
    {
      name: 'close unpaid orders',
      pauseMs: 1000,
      batchSize: 500,
      run: (limit) => closeUnpaidOrders(sql, PANNIER_UNPAID_ORDER_SECONDS, limit),
    },
    {
      name: 'return stock',
      pauseMs: 1000,
      batchSize: 8,
      run: (limit) => returnDueStock(sql, productService, limit),
    },
    {
      name: 'remove idle guest carts',
      pauseMs: Math.min(PANNIER_GUEST_CART_SECONDS, 10) * 1000,
      batchSize: 500,
      run: (limit) => removeIdleGuestCarts(sql, PANNIER_GUEST_CART_SECONDS, limit),
    },
    {
      name: 'remove old events',
      pauseMs: 60_000,
      batchSize: 5000,
      run: (limit) => removeOldEvents(sql, limit),
    },
  ];

  const stopping = new AbortController();
  const running = Promise.all(chores.map((chore) => repeat(chore, stopping.signal, log)));
  return async function stopUpkeep() {
    stopping.abort();
    await running;
  };
}
