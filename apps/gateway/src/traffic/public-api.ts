import { serveGraphQL, type Engine, type GraphQLRunner } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import { checkShape, limitCost } from '../limits/enforce-limits.js';
import { FieldUsage } from '../usage/field-usage.js';
import { recordUsage } from '../usage/record-usage.js';
import { exposeUsageMetrics, reportUsage } from '../usage/report-usage.js';
import { requireOperator } from './require-operator.js';
import type { PublicApiSettings } from './settings.js';

export interface ServedGraph {
  readonly engine: Engine;
  /** Read for its `@cost` and `@listSize`. */
  readonly supergraphSdl: string;
}

export interface PublicApi extends GraphQLRunner {
  /** Serves another graph from now on. Operations in flight finish on the old one. */
  use(graph: ServedGraph): void;
}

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

/** Serves a graph on /graphql within the limits, and the use of its fields on /usage. */
export async function servePublicApi(
  app: FastifyInstance,
  settings: PublicApiSettings,
  graph: ServedGraph,
): Promise<PublicApi> {
  const { overload, admit, allowsOrigin } = app.traffic;
  const usage = new FieldUsage();
  const guard = ({ engine, supergraphSdl }: ServedGraph): Engine =>
    limitCost(overload.watch(recordUsage(engine, usage)), supergraphSdl, settings);

  const rootFields = graph.engine.schema.getQueryType()?.getFields();
  const endpoint = await serveGraphQL(app, {
    engine: guard(graph),
    maxTokens: settings.PANNIER_MAX_TOKENS,
    checkOperation: (operation) => checkShape(operation, settings),
    policy: {
      maxOperationsPerSocket: settings.PANNIER_MAX_SUBSCRIPTIONS,
      maxUnreadBytes: settings.PANNIER_MAX_UNREAD_BYTES,
      takesTokenPerOperation: false,
      allowsOrigin,
      admitOperation: admit,
    },
    exampleQuery: rootFields?.products && rootFields.cart ? EXAMPLE_QUERY : '{\n  __typename\n}\n',
  });

  exposeUsageMetrics(app.service.metrics, usage, endpoint);
  app.get('/usage', async (request, reply) => {
    await requireOperator(request, settings.PANNIER_METRICS_TOKEN);
    return reply.header('cache-control', 'no-store').send(reportUsage(usage, endpoint.schema));
  });

  return {
    get schema() {
      return endpoint.schema;
    },
    run: (parameters, caller) => endpoint.run(parameters, caller),
    use: (next) => endpoint.use(guard(next)),
  };
}
