import {
  isInterfaceObjectType,
  Supergraph as ApolloSupergraph,
  type Schema,
} from '@apollo/federation-internals';
import { ApolloGateway, type ServiceEndpointDefinition } from '@apollo/gateway';
import type { QueryPlanner } from '@apollo/query-planner';
import type { Identity } from '@pannier/graphql-server';
import type { FastifyBaseLogger } from 'fastify';
import { Kind, parse, print, visit, type DocumentNode, type GraphQLSchema } from 'graphql';
import { addDeferDirective } from '../defer/directive.js';
import { hasNestedLists } from '../execution/nested-lists.js';
import type { Subgraph } from '../subgraphs/subgraph.js';
import { readAccessRules, type Access } from './access-rules.js';
import { ACCESS_FEATURES, listUnsupported, supportedFeatures } from './features.js';
import { readFieldSets, type FieldSets } from './field-sets.js';
import { StandIns } from './stand-ins.js';

/** What `ApolloGateway` made of a supergraph's SDL. */
export interface Supergraph {
  /** What clients see. */
  readonly schema: GraphQLSchema;
  /** The same in the planner's own model, with the stand-ins. */
  readonly apiSchema: Schema;
  /** With the types and fields that are hidden from clients. */
  readonly fullSchema: GraphQLSchema;
  readonly planner: QueryPlanner;
  readonly subgraphs: Readonly<Record<string, Subgraph>>;
  readonly hasNestedLists: boolean;
  readonly fieldSets: FieldSets;
  readonly standIns: StandIns;
  /** The interfaces that some subgraph knows only as an `@interfaceObject`. */
  readonly interfaceObjects: ReadonlySet<string>;
  /** Present if any type or field has `@authenticated` or `@requiresScopes`. */
  readonly accessOf: ((identity: Identity) => Access) | undefined;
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
  const original = ApolloSupergraph.build(supergraphSdl, { supportedFeatures });
  // This also checks the subgraphs, which would not pass once they have stand-ins.
  const subgraphTypes = original
    .subgraphs()
    .values()
    .flatMap(({ schema }) => schema.objectTypes());
  for (const reason of listUnsupported(original.schema)) log.warn(reason);
  const document = parse(supergraphSdl, { noLocation: true });
  const standIns = new StandIns();
  const fieldSets = readFieldSets(document, (fieldSet) => standIns.name(fieldSet));

  // Without this, the constructor probes cloud metadata addresses and reports to Apollo.
  process.env.APOLLO_TELEMETRY_DISABLED = '1';

  const debug = log.debug.bind(log);
  const gateway = new ApolloGateway({
    supergraphSdl: print(makeAccessOptional(standIns.addTo(document))),
    buildService: connect,
    validateSupergraph: false,
    queryPlannerConfig: { incrementalDelivery: { enableDefer: true } },
    logger: { debug, info: debug, warn: log.warn.bind(log), error: log.error.bind(log) },
  });
  await gateway.load();

  const loaded = gateway as unknown as LoadedGateway;
  return {
    schema: addDeferDirective(original.apiSchema().toGraphQLJSSchema()),
    apiSchema: loaded.apiSchema,
    fullSchema: loaded.supergraphSchema,
    planner: loaded.queryPlanner,
    subgraphs: Object.fromEntries(
      Object.entries(loaded.serviceMap).map(([name, { dataSource }]) => [name, dataSource]),
    ),
    hasNestedLists: hasNestedLists(loaded.supergraphSchema),
    fieldSets,
    standIns,
    interfaceObjects: new Set(subgraphTypes.filter(isInterfaceObjectType).map(({ name }) => name)),
    accessOf: readAccessRules(original.schema),
  };
}

/** Without `for: SECURITY`, `ApolloGateway` passes over a feature that it does not know. */
function makeAccessOptional(supergraph: DocumentNode): DocumentNode {
  return visit(supergraph, {
    Directive: {
      leave(link) {
        const isAccess = link.arguments?.some(
          ({ value }) => value.kind === Kind.STRING && ACCESS_FEATURES.includes(value.value),
        );
        if (!isAccess) return undefined;
        return { ...link, arguments: link.arguments?.filter(({ name }) => name.value !== 'for') };
      },
    },
  });
}
