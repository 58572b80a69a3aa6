import { type Caller, instrumentLoaders } from '@pannier/graphql-server';
import {
  type DataLoader,
  defineLoaders,
  SharedBatches,
  type SharedEnvironment,
} from '@pannier/loader';
import type { FastifyInstance } from 'fastify';
import type { Cart } from './carts/cart.js';
import { selectCarts } from './carts/store.js';
import type { ProductService } from './catalog/product-service.js';
import { fetchProducts, type Product, type ProductKey } from './catalog/products.js';
import type { Sql } from './database.js';
import type { Order } from './orders/order.js';
import { selectOrders } from './orders/store.js';

export interface Loaders {
  readonly carts: DataLoader<string, Cart | null>;
  readonly orders: DataLoader<string, Order | null>;
  /** A load names the fields that it needs. */
  readonly products: DataLoader<ProductKey, Partial<Product> | null, string>;
}

/** Requests with the same `sql` share their calls. A request that is traced has its own. */
interface Asker {
  readonly caller: Caller;
  readonly sql: Sql;
}

/**
 * Gives the function that makes a request's loaders. Any two requests may share a call, because
 * none depends on who asks: access is checked on what comes back.
 */
export function prepareLoaders(
  app: FastifyInstance,
  productService: ProductService,
): (asker: Asker) => Loaders {
  const instrumentationFor = instrumentLoaders(app);
  // No key can fail a call, so a failure is an outage, and asking again would only add to it.
  const options = { instrumentation: instrumentationFor(), retryAlone: false };

  function shareRows<Row extends { id: string }>(
    name: string,
    select: (sql: Sql, ids: readonly string[]) => Promise<Row[]>,
  ): SharedBatches<string, Row | null, string, Sql> {
    return SharedBatches.mapped(
      async (ids: readonly string[], { partition }: SharedEnvironment<string, Sql>) =>
        new Map((await select(partition, ids)).map((row) => [row.id, row])),
      { ...options, name, maxConcurrency: 2, maxBatchSize: 500 },
    );
  }

  const carts = shareRows('carts', selectCarts);
  const orders = shareRows('orders', selectOrders);
  const products = new SharedBatches(
    (keys: readonly ProductKey[], { fields }: SharedEnvironment<ProductKey, Sql>) =>
      fetchProducts(productService, keys, fields ?? []),
    {
      ...options,
      name: 'products',
      cacheKeyFn: ({ id }) => id,
      selectFields: true,
      maxConcurrency: 4,
      maxBatchSize: 250,
    },
  );

  // They batch but remember nothing, so no value can be stale after a mutation. Nothing is lost:
  // the fields that read one cart, order or product all ask in the same batch.
  function join<Key, Value>(
    batches: SharedBatches<Key, Value, string, Sql>,
  ): (asker: Asker) => DataLoader<Key, Value, string> {
    return ({ caller, sql }) =>
      batches.loader(sql, {
        cache: false,
        instrumentation: caller.sharesWork ? undefined : instrumentationFor(caller),
      });
  }
  return defineLoaders({ carts: join(carts), orders: join(orders), products: join(products) });
}
