import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres } from '@pannier/cli';
import { type Environment, type ServiceProcess, spawnService, testEnvironment } from '@pannier/e2e';
import pg from 'pg';
import type { Teardown } from '../stacks/teardown.js';
import { PROBE_OPTIONS } from './gateway-memory.js';

export interface Stack {
  readonly gateway: ServiceProcess;
  readonly cart: ServiceProcess;
  /** Hears of each commit to a cart at the same time as the cart service. */
  readonly commits: pg.Client;
}

/** Runs the demo shop on a new embedded database, each service in a process of its own. */
export async function startStack(teardown: Teardown): Promise<Stack> {
  const directory = await mkdtemp(join(tmpdir(), 'pannier-bench-'));
  teardown.add(() => rm(directory, { recursive: true, force: true }));
  const database = await startPostgres({ directory });
  teardown.add(() => database.stop());

  const env = testEnvironment({ DATABASE_URL: database.url });
  async function start(
    name: 'gateway' | 'product' | 'cart',
    own?: Environment,
  ): Promise<ServiceProcess> {
    const service = await spawnService(name, { ...env, ...own });
    teardown.add(() => service.stop());
    return service;
  }

  env.PANNIER_PRODUCT_URL = (await start('product')).url;
  const cart = await start('cart');
  const gateway = await start('gateway', {
    PANNIER_CART_URL: cart.url,
    NODE_OPTIONS: PROBE_OPTIONS,
  });

  const commits = new pg.Client(database.url);
  await commits.connect();
  teardown.add(() => commits.end());
  await commits.query('listen pannier_carts');
  return { gateway, cart, commits };
}
