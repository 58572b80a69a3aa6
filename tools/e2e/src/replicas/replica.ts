import { freePort } from '@pannier/testing';
import { type Environment, type ServiceProcess, spawnService } from '../harness/index.js';

export type Replica = Record<'gateway' | 'product' | 'cart', ServiceProcess>;

/** One process of each service. They call only each other, so a test knows which replica answers. */
export async function startReplica(shared: Environment): Promise<Replica> {
  const port = await freePort(3);
  const settingsAt = (offset: number): Environment => ({
    ...shared,
    PANNIER_PORT: `${port + offset}`,
    PANNIER_PRODUCT_URL: `http://127.0.0.1:${port + 1}`,
    PANNIER_CART_URL: `http://127.0.0.1:${port + 2}`,
  });
  const [gateway, product, cart] = await Promise.all([
    spawnService('gateway', settingsAt(0)),
    spawnService('product', settingsAt(1)),
    spawnService('cart', settingsAt(2)),
  ]);
  return { gateway, product, cart };
}
