import type { Environment } from '@pannier/graphql-server';

import { addSecrets } from '../data/shop-secrets.js';
import { migrateShop } from '../database/migrate-shop.js';
import { withEnvironment } from '../environment.js';
import { untilAskedToStop } from '../processes/stop-request.js';
import { type ServiceName, checkSettings } from '../services/services.js';
import { type Addresses, checkAddress } from './addresses.js';
import { describeShop } from './describe-shop.js';
import { ServiceProcess } from './service-process.js';

export interface ShopOptions {
  /** The services to run, each after those that it needs. */
  names: readonly ServiceName[];
  addresses: Addresses;
  /** Is called once all of them listen. */
  onReady: (services: ReadonlyMap<ServiceName, ServiceProcess>) => void;
}

/** Runs the database and the services until it is asked to stop, and leaves nothing running. */
export async function runShop(options: ShopOptions): Promise<void> {
  const { names, addresses } = options;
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
        new ServiceProcess(name, settingsOf(name, environment, addresses)),
      ]),
    );

    const stopRequest = untilAskedToStop(lease?.ended);
    const askedToStop = stopRequest.then(() => 'stop');
    const gateway = services.get('gateway');
    const subgraphs = [...services.values()].filter((service) => service !== gateway);
    try {
      for (const stage of [subgraphs, gateway ? [gateway] : []]) {
        const started = Promise.all(stage.map((service) => service.start()));
        if ((await Promise.race([started, askedToStop])) === 'stop') return;
      }
      console.log(describeShop({ names, addresses, databaseUrl: given.DATABASE_URL, lease }));
      options.onReady(services);
      await stopRequest;
    } finally {
      for (const service of [...services.values()].toReversed()) await service.stop();
    }
  }, given);
}

function settingsOf(name: ServiceName, shared: Environment, addresses: Addresses): Environment {
  return {
    ...shared,
    PANNIER_HOST: addresses[name].host,
    PANNIER_PORT: String(addresses[name].port),
    PANNIER_PRODUCT_URL: shared.PANNIER_PRODUCT_URL || addresses.product.url,
    PANNIER_CART_URL: shared.PANNIER_CART_URL || addresses.cart.url,
  };
}
