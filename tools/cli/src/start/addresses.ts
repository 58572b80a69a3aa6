import { isIPv6 } from 'node:net';

import {
  type Environment,
  isLoopback,
  readSettings,
  serviceSettings,
  setting,
} from '@pannier/graphql-server';

import { probePort } from '../processes/ports.js';
import { type ServiceName, defaultPort, serviceNames } from '../services/services.js';

export interface Address {
  host: string;
  port: number;
  /** How a program on this machine reaches it. */
  url: string;
}

export type Addresses = Record<ServiceName, Address>;

const loopback = '127.0.0.1';
const addressSettings = {
  PANNIER_HOST: serviceSettings.PANNIER_HOST,
  PANNIER_PORT: setting.integer(0, 65_536 - serviceNames.length).optional(),
};

/**
 * Places `main` on PANNIER_HOST and PANNIER_PORT, and the others beside it, or on free ports for 0.
 * The others stay on loopback, since a subgraph has no limits of its own.
 */
export async function planAddresses(
  environment: Environment,
  main: ServiceName,
): Promise<Addresses> {
  const { PANNIER_HOST, PANNIER_PORT } = readSettings(addressSettings, environment);
  const innerHost = isLoopback(PANNIER_HOST) ? PANNIER_HOST : loopback;
  const firstPort = PANNIER_PORT ? PANNIER_PORT - serviceNames.indexOf(main) : defaultPort;

  async function place(name: ServiceName): Promise<Address> {
    const host = name === main ? PANNIER_HOST : innerHost;
    const port =
      PANNIER_PORT === 0 ? await probePort(loopback, 0) : firstPort + serviceNames.indexOf(name);
    const reachable = host === '0.0.0.0' || host === '::' ? loopback : host;
    return {
      host,
      port,
      url: `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}`,
    };
  }

  return {
    gateway: await place('gateway'),
    product: await place('product'),
    cart: await place('cart'),
  };
}

export async function checkAddress(name: ServiceName, { host, port }: Address): Promise<void> {
  try {
    await probePort(host, port);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const problem =
      code === 'EADDRINUSE'
        ? `Port ${port} on ${host} is already in use, and the ${name} service needs it. Set PANNIER_PORT to the first of three free ports.`
        : `The ${name} service cannot listen on ${host}:${port} (${code}). Check PANNIER_HOST and PANNIER_PORT.`;
    throw new Error(problem, { cause });
  }
}
