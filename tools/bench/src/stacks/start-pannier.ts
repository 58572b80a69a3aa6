import { type Environment, type ServiceProcess, spawnService, testEnvironment } from '@pannier/e2e';
import type { BenchDatabase } from './database.js';
import type { Role, Stack } from './stack.js';
import type { Teardown } from './teardown.js';

/** Runs the three services as `pannier serve` does in production. */
export async function startPannier(
  database: BenchDatabase,
  { valueCache }: { valueCache: boolean },
  teardown: Teardown,
): Promise<Stack> {
  const env: Environment = testEnvironment({
    DATABASE_URL: database.url,
    PANNIER_DEMO: '0',
    PANNIER_VALUE_CACHE: valueCache ? '1' : '0',
    // No peer logs its requests either.
    PANNIER_LOG_LEVEL: 'warn',
    // The limiter counts every request, but all of them come from one address.
    PANNIER_RATE_LIMIT: '1000000',
  });

  async function start(role: Role): Promise<ServiceProcess> {
    const service = await spawnService(role, env);
    teardown.add(() => service.stop());
    return service;
  }

  const product = await start('product');
  env.PANNIER_PRODUCT_URL = product.url;
  const cart = await start('cart');
  env.PANNIER_CART_URL = cart.url;
  const gateway = await start('gateway');

  return {
    name: valueCache ? 'Pannier' : 'Pannier, value cache off',
    url: gateway.url,
    productUrl: product.url,
    cartUrl: cart.url,
    processIds: {
      gateway: gateway.process.child.pid,
      product: product.process.child.pid,
      cart: cart.process.child.pid,
    },
  };
}
