import type { Schema } from '@apollo/federation-internals';
import { ApolloGateway, type ServiceEndpointDefinition } from '@apollo/gateway';
import type { QueryPlanner } from '@apollo/query-planner';
import type { FastifyBaseLogger } from 'fastify';
import type { GraphQLSchema } from 'graphql';
import { addDeferDirective } from '../defer/directive.js';
import type { Subgraph } from '../subgraphs/subgraph.js';

/** What `ApolloGateway` made of a supergraph's SDL. */
export interface Supergraph {
  /** What clients see. */
  readonly schema: GraphQLSchema;
  /** The same in the planner's own model. */
  readonly apiSchema: Schema;
  /** With the types and fields that are hidden from clients. */
  readonly fullSchema: GraphQLSchema;
  readonly planner: QueryPlanner;
  readonly subgraphs: Readonly<Record<string, Subgraph>>;
}

/**
 * `ApolloGateway` keeps these to itself, and its `executor` can run neither a subscription nor
 * `@defer`. The dependency is held to one minor version for the sake of this interface.
 */
interface LoadedGateway {
  readonly apiSchema: Schema;
  readonly supergraphSchema: GraphQLSchema;
  readonly queryPlanner: QueryPlanner;
  readonly serviceMap: Record<string, { dataSource: Subgraph }>;
}

interface LoadOptions {
  readonly connect: (subgraph: ServiceEndpointDefinition) => Subgraph;
  readonly log: FastifyBaseLogger;
}

/** Each load has a gateway of its own, so one that fails halfway spoils nothing that is in use. */
export async function loadSupergraph(
  supergraphSdl: string,
  { connect, log }: LoadOptions,
): Promise<Supergraph> {
  // Without this, the constructor probes cloud metadata addresses and reports to Apollo.
  process.env.APOLLO_TELEMETRY_DISABLED = '1';

  const debug = log.debug.bind(log);
  const gateway = new ApolloGateway({
    supergraphSdl,
    buildService: connect,
    validateSupergraph: true,
    queryPlannerConfig: { incrementalDelivery: { enableDefer: true } },
    logger: { debug, info: debug, warn: log.warn.bind(log), error: log.error.bind(log) },
  });
  const { schema } = await gateway.load();

  const loaded = gateway as unknown as LoadedGateway;
  return {
    schema: addDeferDirective(schema),
    apiSchema: loaded.apiSchema,
    fullSchema: loaded.supergraphSchema,
    planner: loaded.queryPlanner,
    subgraphs: Object.fromEntries(
      Object.entries(loaded.serviceMap).map(([name, { dataSource }]) => [name, dataSource]),
    ),
  };
}
