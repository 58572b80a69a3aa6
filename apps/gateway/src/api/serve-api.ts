import { checkShape, type FederationEngine, limitCost } from '@pannier/federation';
import { type Engine, type Endpoint, serveGraphQL } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import type { GatewaySettings } from '../settings.js';
import type { ShopFinder } from '../shops/shop-finder.js';
import type { Admission } from '../traffic/admit-requests.js';
import { guardMetrics } from '../traffic/guard-metrics.js';
import { FieldUsage } from '../usage/field-usage.js';
import { recordUsage } from '../usage/record-usage.js';
import { exposeUsageMetrics, reportUsage } from '../usage/report-usage.js';
import { allowReloads, createSupergraphReader } from './supergraph-file.js';

const EXAMPLE_QUERY = `# The newest products, and the demo shop's cart. Press Ctrl-Enter.
{
  products(first: 3, sort: NEWEST) {
    nodes {
      title
      price
    }
  }
  cart(id: 1) {
    items {
      product {
        title
        price
        sku
        images(limit: 1)
      }
      quantity
      total
    }
    subTotal
  }
}
`;

interface Api {
  readonly endpoint: Endpoint;
  /** From the supergraph that is served now, if it has that subgraph. */
  readonly findUrl: (subgraph: string) => string | undefined;
}

/** Serves the supergraph on /graphql within the limits, and the use of its fields on /usage. */
export async function serveApi(
  app: FastifyInstance,
  settings: GatewaySettings,
  { overload, admit }: Admission,
  shops: ShopFinder,
): Promise<Api> {
  const usage = new FieldUsage();
  const readSupergraph = createSupergraphReader(app, settings);
  const origins = settings.PANNIER_CORS_ORIGINS;
  const limits = {
    depth: settings.PANNIER_MAX_DEPTH,
    aliases: settings.PANNIER_MAX_ALIASES,
    defers: settings.PANNIER_MAX_DEFERS,
    cost: settings.PANNIER_MAX_COST,
  };

  let served: FederationEngine | undefined;

  async function loadEngine(): Promise<Engine> {
    const { engine, sdl } = await readSupergraph();
    served = engine;
    return limitCost(overload.watch(recordUsage(shops.follow(engine), usage)), sdl, limits);
  }

  const engine = await loadEngine();
  const rootFields = engine.schema.getQueryType()?.getFields();
  const endpoint = await serveGraphQL(app, {
    engine,
    maxTokens: settings.PANNIER_MAX_TOKENS,
    checkOperation: (operation) => checkShape(operation, limits),
    policy: {
      maxOperationsPerSocket: settings.PANNIER_MAX_SUBSCRIPTIONS,
      maxUnreadBytes: settings.PANNIER_MAX_UNREAD_BYTES,
      takesTokenPerOperation: false,
      allowsOrigin: (origin) => origins.includes('*') || origins.includes(origin),
      admitOperation: admit,
    },
    exampleQuery: rootFields?.products && rootFields.cart ? EXAMPLE_QUERY : '{\n  __typename\n}\n',
  });
  allowReloads(app, async () => endpoint.use(await loadEngine()));

  exposeUsageMetrics(app.service.metrics, usage, endpoint);
  app.get(
    '/usage',
    { preHandler: guardMetrics(settings.PANNIER_METRICS_TOKEN) },
    (_request, reply) =>
      reply.header('cache-control', 'no-store').send(reportUsage(usage, endpoint.schema)),
  );
  return { endpoint, findUrl: (subgraph) => served?.urlOf(subgraph) };
}
