import { startPostgres } from '@pannier/cli';
import {
  createTestDatabase,
  eventually,
  hasRedis,
  startRedis,
  type TestDatabase,
  type TestRedis,
} from '@pannier/testing';
import { createClient as createSocketClient } from 'graphql-ws';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import {
  type Client,
  createScratchFolder,
  hasDebianPostgres,
  startDebianPostgres,
  testEnvironment,
  testToken,
} from '../harness/index.js';
import { type Replica, startReplica } from './replica.js';
import { addToCart, createCart, saveProduct, startShoppers, type TestProduct } from './shoppers.js';

interface Server {
  url: string;
  stop(): Promise<void>;
}

async function startEmbeddedPostgres(): Promise<Server> {
  const folder = await createScratchFolder();
  const postgres = await startPostgres({ directory: folder.path });
  return { url: postgres.url, stop: () => postgres.stop().then(folder.remove) };
}

const servers = [
  { name: 'the embedded PostgreSQL', start: startEmbeddedPostgres, isInstalled: true },
  { name: "Debian's PostgreSQL 15", start: startDebianPostgres, isInstalled: hasDebianPostgres },
];

for (const { name, start, isInstalled } of servers) {
  describe.runIf(hasRedis && isInstalled)(`two of each service on ${name} and Redis`, () => {
    let server: Server;
    let database: TestDatabase;
    let redis: TestRedis;
    let left: Replica;
    let right: Replica;

    beforeAll(async () => {
      [server, redis] = await Promise.all([start(), startRedis()]);
      database = await createTestDatabase(server.url);
      const env = testEnvironment({ DATABASE_URL: database.url, REDIS_URL: redis.url });
      // At the same moment, so that they race to migrate the new database.
      [left, right] = await Promise.all([startReplica(env), startReplica(env)]);
    }, 240_000);

    afterAll(async () => {
      const all = [left, right].flatMap((replica) => Object.values(replica ?? {}));
      await Promise.all(all.map((service) => service.stop()));
      await Promise.all([server.stop(), redis.stop()]);
    });

    it('tells a subscriber on one gateway of a change made through the other', async () => {
      const product = await saveProduct(left.gateway, { price: 5 });
      const cartId = await createCart(left.gateway);
      const socket = createSocketClient({
        url: `${right.gateway.url.replace('http', 'ws')}/graphql`,
        webSocketImpl: WebSocket,
      });
      onTestFinished(() => socket.dispose());
      const events: unknown[] = [];
      socket.subscribe(
        { query: `subscription { cartChanged(cartId: "${cartId}") { items { product { id } } } }` },
        {
          next: (event) => events.push(event),
          error: (error) => events.push(error),
          complete() {},
        },
      );

      // Nothing says when a subscription has begun, so the cart changes until one is heard.
      await eventually(
        async () => {
          await addToCart(left.gateway, cartId, product);
          expect(events).not.toEqual([]);
        },
        { intervalMs: 100 },
      );
      expect(events[0]).toEqual({
        data: { cartChanged: { items: [{ product: { id: product.id } }] } },
      });
    });

    it('shows a new price on both product replicas', async () => {
      const product = await saveProduct(left.gateway, { price: 5 });
      const readPrices = (): Promise<unknown[]> =>
        Promise.all([left, right].map((replica) => readPrice(replica.product, product)));
      expect(await readPrices()).toEqual([5, 5]);

      await saveProduct(left.gateway, { price: 6 }, product);
      await eventually(async () => expect(await readPrices()).toEqual([6, 6]));
      await saveProduct(right.gateway, { price: 7 }, product);
      await eventually(async () => expect(await readPrices()).toEqual([7, 7]));
    });

    it(
      'loses no acknowledged write while each process restarts',
      { timeout: 240_000 },
      async () => {
        const product = await saveProduct(left.gateway, { price: 5, stock: 100_000 });
        const shoppers = startShoppers([left.gateway, right.gateway], product);
        onTestFinished(() => shoppers.stop());

        // One side is asked to stop, and the other is killed.
        for (const [replica, signal] of [
          [left, 'SIGTERM'],
          [right, 'SIGKILL'],
        ] as const) {
          for (const service of Object.values(replica)) {
            const placed = shoppers.acknowledged.orders.length;
            await eventually(() =>
              expect(shoppers.acknowledged.orders.length).toBeGreaterThan(placed),
            );
            await service.restart(signal);
          }
        }
        await shoppers.stop();

        const { filledCarts, orders } = shoppers.acknowledged;
        const readIds = async (query: string): Promise<Set<string>> =>
          new Set((await database.query<{ id: string }>(query)).map(({ id }) => id));
        const storedCarts = await readIds(`select id from cart.carts where items <> '[]'`);
        const storedOrders = await readIds('select id from cart.orders');
        expect(filledCarts.filter((id) => !storedCarts.has(id))).toEqual([]);
        expect(orders.filter((id) => !storedOrders.has(id))).toEqual([]);

        const token = await testToken({ admin: true });
        const stored = await right.gateway.data<{ product: { skus: [{ stock: number }] } }>(
          `{ product(id: "${product.id}") { skus { stock } } }`,
          {},
          { token },
        );
        // A checkout that was cut off holds its stock for a while yet.
        expect(stored.product.skus[0].stock).toBeLessThanOrEqual(100_000 - orders.length);
      },
    );
  });
}

async function readPrice(service: Client, { id }: TestProduct): Promise<number> {
  const { product } = await service.data<{ product: { price: number } }>(
    `{ product(id: "${id}") { price } }`,
  );
  return product.price;
}
