import type { Database } from '@pannier/database';
import type { Caller, Mutex } from '@pannier/graphql-server';
import type { Instrumentation } from '@pannier/loader';
import type { FastifyBaseLogger } from 'fastify';
import type { Cart } from './carts/cart.js';
import type { ProductService } from './catalog/product-service.js';
import type { Feed } from './events/feed.js';
import type { Order } from './orders/order.js';
import type { Provider } from './payments/provider.js';
import type { CartSettings } from './settings.js';
import type { Sql } from './sql.js';

/** What all requests have in common. */
export interface CartService {
  readonly settings: CartSettings;
  readonly log: FastifyBaseLogger;
  readonly productService: ProductService;
  readonly providers: readonly Provider[];
  readonly database: Database<unknown>;
  readonly instrumentationFor: (caller?: Caller) => Instrumentation;
  readonly withCartLock: Mutex;
  readonly cartFeed: Feed<Cart>;
  readonly orderFeed: Feed<Order>;
}

/** Made for each request, and again for each event of a subscription. */
export interface Context {
  readonly service: CartService;
  readonly caller: Caller;
  readonly sql: Sql;
  readonly loaders: Map<object, unknown>;
}

export function createContext(service: CartService, caller: Caller): Context {
  const { database } = service;
  const sql = caller.sharesWork
    ? database.sql
    : database.counted(() => caller.trace?.countStatement());
  return { service, caller, sql, loaders: new Map() };
}
