import { executeQueryPlan, type GraphQLDataSource } from '@apollo/gateway';
import type { FetchDataRewrite, FetchNode, PlanNode } from '@apollo/query-planner';
import { OperationTypeNode, parse, type OperationDefinitionNode } from 'graphql';
import type { Fault } from '../response/faults.js';
import type { JsonObject } from '../response/json.js';
import type { Supergraph } from '../supergraph/load-supergraph.js';
import type { Execution } from './execution.js';
import { FaultTags } from './fault-tags.js';

/** What `executeQueryPlan` hands to each data source. */
export interface StageContext {
  readonly execution: Execution;
  readonly fetched: JsonObject;
  readonly tags: FaultTags;
}

type RequestContext = Parameters<typeof executeQueryPlan>[2];
type DataSources = Parameters<typeof executeQueryPlan>[1];

/** Neither can be a GraphQL name, and so neither can clash with one. */
const SEED_SOURCE = '#seed';
const SEED_KEY = '#fetched';

const seedSource: GraphQLDataSource<StageContext> = {
  process: ({ context }) => Promise.resolve({ data: { [SEED_KEY]: context.fetched as unknown } }),
};

/**
 * On every call `executeQueryPlan` rebuilds its model of the operation, and then walks that to
 * shape the result. We shape from a cached selection, so it gets the smallest operation there is.
 */
const [emptyOperation] = parse('{ __typename }').definitions as [OperationDefinitionNode];

const dataSourcesBySupergraph = new WeakMap<Supergraph, DataSources>();

/**
 * Runs the fetches of one stage, adds what they bring to `fetched`, and gives their faults.
 *
 * `executeQueryPlan` starts from nothing and keeps its raw data to itself. So its first fetch is
 * answered with `fetched`, and the stage runs below that object, which it fills in place. That is
 * also how a deferred fragment or an event goes on from earlier data without sending anything twice.
 */
export async function runStage(
  execution: Execution,
  stage: PlanNode | undefined,
  fetched: JsonObject,
  /** Undoes the aliases that the planner put into the fetch that `fetched` came from. */
  rewrites?: readonly FetchDataRewrite[],
): Promise<readonly Fault[]> {
  if (stage === undefined && rewrites === undefined) return [];
  const { supergraph, variables } = execution;
  const context: StageContext = { execution, fetched, tags: new FaultTags() };

  const nodes: PlanNode[] = [toSeedFetch(rewrites)];
  if (stage) nodes.push({ kind: 'Flatten', path: [SEED_KEY], node: stage });
  const { errors } = await executeQueryPlan(
    { kind: 'QueryPlan', node: { kind: 'Sequence', nodes } },
    dataSourcesOf(supergraph),
    { request: { variables }, context } as unknown as RequestContext,
    { schema: supergraph.schema, operation: emptyOperation, fragments: {} },
    supergraph.fullSchema,
    supergraph.apiSchema,
  );
  // Our data sources report through tags, so an error here is a defect and not an outage.
  if (errors?.[0]) throw errors[0];
  return context.tags.collect(fetched);
}

function toSeedFetch(rewrites: readonly FetchDataRewrite[] | undefined): FetchNode {
  return {
    kind: 'Fetch',
    serviceName: SEED_SOURCE,
    operation: '',
    operationName: undefined,
    operationKind: OperationTypeNode.QUERY,
    outputRewrites: rewrites?.map((rewrite) => ({ ...rewrite, path: [SEED_KEY, ...rewrite.path] })),
  };
}

function dataSourcesOf(supergraph: Supergraph): DataSources {
  let dataSources = dataSourcesBySupergraph.get(supergraph);
  if (dataSources === undefined) {
    dataSources = { ...supergraph.subgraphs, [SEED_SOURCE]: seedSource };
    dataSourcesBySupergraph.set(supergraph, dataSources);
  }
  return dataSources;
}
