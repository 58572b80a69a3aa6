import type { Environment, ServiceSettings } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';

/** In the order of their ports: the gateway's, the next one, and the one after. */
export const serviceNames = ['gateway', 'product', 'cart'] as const;
export type ServiceName = (typeof serviceNames)[number];

export const defaultPort = 4000;

interface Service {
  /** Without loading the service itself. */
  loadSettingsReader(): Promise<(environment: Environment) => ServiceSettings>;
  build(environment: Environment): Promise<FastifyInstance>;
}

export const services: Record<ServiceName, Service> = {
  gateway: {
    loadSettingsReader: async () => (await import('@pannier/gateway/settings')).readGatewaySettings,
    async build(environment) {
      const { buildGateway, readGatewaySettings } = await import('@pannier/gateway');
      const gateway = await buildGateway(readGatewaySettings(environment));
      process.on('SIGHUP', () => void gateway.reloadSupergraph());
      return gateway;
    },
  },
  product: {
    loadSettingsReader: async () => (await import('@pannier/product/settings')).readProductSettings,
    async build(environment) {
      const { buildProductService, readProductSettings } = await import('@pannier/product');
      return buildProductService(readProductSettings(environment));
    },
  },
  cart: {
    loadSettingsReader: async () => (await import('@pannier/cart/settings')).readCartSettings,
    async build(environment) {
      const { buildCartService, readCartSettings } = await import('@pannier/cart');
      return buildCartService(readCartSettings(environment));
    },
  },
};

/** Refuses bad settings before anything is started or stored. */
export async function checkSettings(name: ServiceName, environment: Environment): Promise<void> {
  // The embedded database has no URL until it runs.
  const DATABASE_URL = environment.DATABASE_URL || 'postgres://embedded';
  const read = await services[name].loadSettingsReader();
  // Every command loads this file, and `--help` should not wait for the server library.
  const { checkProviderSettings } = await import('@pannier/graphql-server');
  checkProviderSettings(read({ ...environment, DATABASE_URL }));
}
