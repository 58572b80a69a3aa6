import type { Database } from '@pannier/database';
import type { Caller } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import type { Cart } from './carts/cart.js';
import type { InTurn } from './carts/turns.js';
import type { ProductService } from './catalog/product-service.js';
import type { Sql } from './database.js';
import type { Feed } from './events/feed.js';
import { type Loaders, prepareLoaders } from './loaders.js';
import type { Order } from './orders/order.js';

/** What all requests have in common. */
export interface CartService {
  readonly productService: ProductService;
  readonly inTurn: InTurn;
  readonly cartFeed: Feed<Cart>;
  readonly orderFeed: Feed<Order>;
}

/** Made for each request, and again for each event of a subscription. */
export interface Context {
  readonly service: CartService;
  readonly caller: Caller;
  readonly sql: Sql;
  readonly loaders: Loaders;
}

export function prepareContexts(
  app: FastifyInstance,
  database: Database<unknown>,
  service: CartService,
): (caller: Caller) => Context {
  const createLoaders = prepareLoaders(app, service.productService);
  return function createContext(caller) {
    const sql = caller.sharesWork
      ? database.sql
      : database.counted(() => caller.trace?.countStatement());
    return { service, caller, sql, loaders: createLoaders({ caller, sql }) };
  };
}
