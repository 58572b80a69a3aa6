import type { ServiceEndpointDefinition } from '@apollo/gateway';
import { instrumentLoaders } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import type { GatewaySettings } from '../settings.js';
import { createPassThrough } from './pass-through.js';
import { Subgraph } from './subgraph.js';

/** Gives the function that finds a subgraph's data source. One that a reload keeps, keeps its sockets. */
export function createSubgraphConnector(
  app: FastifyInstance,
  settings: GatewaySettings,
): (definition: ServiceEndpointDefinition) => Subgraph {
  const subgraphs = new Map<string, Subgraph>();
  const timeoutMs = settings.PANNIER_SUBGRAPH_TIMEOUT_MS;
  const instrumentation = instrumentLoaders(app)();
  const passThrough = createPassThrough(settings);
  const origins = new Map([
    ['product', settings.PANNIER_PRODUCT_URL],
    ['cart', settings.PANNIER_CART_URL],
  ]);

  app.addHook('onClose', () => {
    for (const { sockets } of subgraphs.values()) sockets.close();
  });

  return function connect({ name, url: composedUrl = '' }) {
    const origin = origins.get(name);
    const url = origin === undefined ? composedUrl : new URL('/graphql', origin).href;
    if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
      throw new Error(`The subgraph "${name}" has no http:// or https:// URL.`);
    }

    const key = `${name} ${url}`;
    const subgraph =
      subgraphs.get(key) ??
      new Subgraph(app, { name, url, timeoutMs, passThrough, instrumentation });
    subgraphs.set(key, subgraph);
    return subgraph;
  };
}
