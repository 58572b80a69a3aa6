import { buildCartService, readCartSettings } from '@pannier/cart';
import { buildGateway, readGatewaySettings } from '@pannier/gateway';
import { buildProductService, readProductSettings } from '@pannier/product';
import {
  createTestDatabase,
  type HttpProxy,
  startProxy,
  type TestDatabase,
} from '@pannier/testing';
import type { FastifyInstance } from 'fastify';
import { type Client, createClient } from './client.js';
import { type Environment, testEnvironment } from './environment.js';

export interface ShopOptions {
  /** Settings on top of `testEnvironment`, for all three services. */
  env?: Environment;
  /** Another shop's database, which makes this shop its replica. */
  database?: TestDatabase;
}

interface Subgraph extends Client {
  /** All calls from the other services pass through it. This client's own calls do not. */
  readonly proxy: HttpProxy;
  stop(): Promise<void>;
  /** Stops it if it runs, and starts it anew behind the same proxy. */
  restart(): Promise<void>;
}

/** A client of the gateway, with handles on what stands behind it. */
export interface Shop extends Client {
  readonly database: TestDatabase;
  readonly env: Environment;
  readonly gateway: FastifyInstance;
  readonly product: Subgraph;
  readonly cart: Subgraph;
  close(): Promise<void>;
}

const ANY_PORT = { host: '127.0.0.1', port: 0 };

/** Starts all three services in this process, on real sockets and a new database. */
export async function startShop(options: ShopOptions = {}): Promise<Shop> {
  const database = options.database ?? (await createTestDatabase());
  const env = testEnvironment({ DATABASE_URL: database.url, ...options.env });

  const product = await startSubgraph(() => buildProductService(readProductSettings(env)));
  env.PANNIER_PRODUCT_URL = product.proxy.url;
  const cart = await startSubgraph(() => buildCartService(readCartSettings(env)));
  env.PANNIER_CART_URL = cart.proxy.url;
  const gateway = await buildGateway(readGatewaySettings(env));

  return {
    ...createClient(await gateway.listen(ANY_PORT)),
    database,
    env,
    gateway,
    product,
    cart,
    async close() {
      await gateway.close();
      for (const subgraph of [cart, product]) {
        await subgraph.proxy.close();
        await subgraph.stop();
      }
      if (!options.database) await database.drop();
    },
  };
}

async function startSubgraph(build: () => Promise<FastifyInstance>): Promise<Subgraph> {
  let app = await build();
  const url = await app.listen(ANY_PORT);
  const proxy = await startProxy(url);
  const subgraph: Subgraph = {
    ...createClient(url),
    proxy,
    stop: () => app.close(),
    async restart() {
      await app.close();
      app = await build();
      proxy.target = await app.listen(ANY_PORT);
      Object.assign(subgraph, createClient(proxy.target));
    },
  };
  return subgraph;
}
