import { setTimeout as sleep } from 'node:timers/promises';
import { createTestDatabase, startTcpProxy } from '@pannier/testing';
import { Agent, getGlobalDispatcher, setGlobalDispatcher } from 'undici';
import { expect, it, onTestFinished } from 'vitest';
import {
  createClient,
  type Environment,
  type ServiceProcess,
  spawnService,
  testEnvironment,
} from '../harness/index.js';
import { saveProduct, startShoppers } from './shoppers.js';

/** How long after its SIGTERM a pod still gets new connections. */
const ENDPOINT_LAG_MS = 1000;

/** A Deployment of two and its Service, which spreads connections and never retries one. */
async function deploy(name: 'gateway' | 'product' | 'cart', env: Environment) {
  const endpoints: ServiceProcess[] = [];
  let turn = 0;
  const service = await startTcpProxy(() =>
    Number(new URL(endpoints[turn++ % endpoints.length].url).port),
  );
  const addPod = async () => endpoints.push(await spawnService(name, env));
  onTestFinished(async () => {
    await Promise.all([service.close(), ...endpoints.map((pod) => pod.stop('SIGKILL'))]);
  });
  await Promise.all([addPod(), addPod()]);

  /** With `maxSurge: 1` and `maxUnavailable: 0`. */
  async function roll() {
    for (const old of [...endpoints]) {
      await addPod();
      await Promise.all([old.stop(), sleep(ENDPOINT_LAG_MS).then(() => endpoints.shift())]);
      expect(old.process.child.exitCode).toBe(0);
    }
  }
  return { url: `http://127.0.0.1:${service.port}`, roll };
}

it('fails no request while all six processes are replaced', { timeout: 240_000 }, async () => {
  const database = await createTestDatabase();
  onTestFinished(() => database.drop());
  const env = testEnvironment({ DATABASE_URL: database.url, PANNIER_SHUTDOWN_DELAY_MS: '6000' });
  const product = await deploy('product', env);
  env.PANNIER_PRODUCT_URL = product.url;
  const cart = await deploy('cart', env);
  const gateway = await deploy('gateway', { ...env, PANNIER_CART_URL: cart.url });

  // As the manual asks of a balancer: a connection that idles through the delay could close in use.
  const usual = getGlobalDispatcher();
  setGlobalDispatcher(new Agent({ keepAliveMaxTimeout: 2000 }));
  onTestFinished(() => setGlobalDispatcher(usual));
  const client = createClient(gateway.url);
  const toy = await saveProduct(client, { price: 5, stock: 100_000 });
  const shoppers = startShoppers(Array(4).fill(client), toy);
  await Promise.all([product.roll(), cart.roll(), gateway.roll()]).finally(shoppers.stop);

  const { orders } = shoppers.acknowledged;
  expect(shoppers.failures).toEqual([]);
  expect(orders).not.toEqual([]);
  expect(await database.query('select id from cart.orders')).toHaveLength(orders.length);
});
