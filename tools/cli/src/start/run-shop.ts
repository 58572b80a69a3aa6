import { type Environment, isLoopback } from '@pannier/graphql-server';

import { addSecrets } from '../data/shop-secrets.js';
import { migrateShop } from '../database/migrate-shop.js';
import { describeDatabase } from '../database/with-database.js';
import { withEnvironment } from '../environment.js';
import { untilAskedToStop } from '../processes/stop-request.js';
import { type ServiceName, checkSettings } from '../services/services.js';
import { type Addresses, checkAddress } from './addresses.js';
import { describeAdmin } from './describe-admin.js';
import { describeShop } from './describe-shop.js';
import { type RestartPolicy, ServiceProcess } from './service-process.js';

export interface ShopOptions {
  /** The services to run, each after those that it needs. */
  names: readonly ServiceName[];
  addresses: Addresses;
  restart: RestartPolicy;
  /** Is called once all of them listen. */
  onReady: (services: ReadonlyMap<ServiceName, ServiceProcess>) => void;
}

/** Runs the database and the services until it is asked to stop, and leaves nothing running. */
export async function runShop(options: ShopOptions): Promise<void> {
  const { names, addresses, restart } = options;
  for (const name of names.toReversed()) {
    await checkSettings(name, process.env);
    await checkAddress(name, addresses[name]);
  }

  const given = await addSecrets(process.env, { forSubgraphs: true });
  await withEnvironment(async (environment, lease) => {
    if (!lease) await migrateShop(environment);
    const services = new Map(
      names.map((name) => [
        name,
        new ServiceProcess(name, settingsOf(name, environment, addresses), restart),
      ]),
    );

    const admin = await describeAdmin(environment, addresses.gateway.url);
    const stopRequest = untilAskedToStop(lease?.ended);
    try {
      const started = startAll(services).then(() => true);
      if (!(await Promise.race([started, stopRequest]))) return;
      const database = describeDatabase(given.DATABASE_URL ?? '', lease);
      console.log(describeShop({ names, addresses, admin, database }));
      options.onReady(services);
      await stopRequest;
    } finally {
      await [...services.values()].reduceRight(
        (after, next) => next.stop(after),
        Promise.resolve(),
      );
    }
  }, given);
}

/** The gateway opens last, so that the shop works as soon as it answers. */
async function startAll(services: ReadonlyMap<ServiceName, ServiceProcess>): Promise<void> {
  const subgraphs = Promise.all(
    [...services].filter(([name]) => name !== 'gateway').map(([, service]) => service.start()),
  );
  await Promise.all([subgraphs, services.get('gateway')?.start(subgraphs)]);
}

function settingsOf(name: ServiceName, shared: Environment, addresses: Addresses): Environment {
  return {
    ...shared,
    PANNIER_HOST: addresses[name].host,
    PANNIER_PORT: String(addresses[name].port),
    PANNIER_PRODUCT_URL: shared.PANNIER_PRODUCT_URL || addresses.product.url,
    PANNIER_CART_URL: shared.PANNIER_CART_URL || addresses.cart.url,
    PANNIER_GATEWAY_URL: shared.PANNIER_GATEWAY_URL || addresses.gateway.url,
    // The cart service stays on loopback, so it cannot tell that the gateway does not.
    PANNIER_TEST_PAYMENTS:
      shared.PANNIER_TEST_PAYMENTS || (isLoopback(addresses.gateway.host) ? '' : '0'),
  };
}
