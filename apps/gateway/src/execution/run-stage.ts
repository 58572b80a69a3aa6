import { executeQueryPlan, type GraphQLDataSource } from '@apollo/gateway';
import type { FetchNode, PlanNode } from '@apollo/query-planner';
import { OperationTypeNode, parse, type OperationDefinitionNode } from 'graphql';
import type { JsonObject } from '../response/json.js';
import type { Supergraph } from '../supergraph/load-supergraph.js';
import type { Execution } from './execution.js';
import { protectNestedLists } from './nested-lists.js';

/** What `executeQueryPlan` hands to each data source. */
export interface StageContext {
  readonly execution: Execution;
  readonly fetched: JsonObject;
}

type RequestContext = Parameters<typeof executeQueryPlan>[2];
type DataSources = Parameters<typeof executeQueryPlan>[1];

/** Neither can be a GraphQL name, and so neither can clash with one. */
const SEED_SOURCE = '#seed';
const SEED_KEY = '#fetched';

const seedFetch: FetchNode = {
  kind: 'Fetch',
  serviceName: SEED_SOURCE,
  operation: '',
  operationName: undefined,
  operationKind: OperationTypeNode.QUERY,
};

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
 * Runs the fetches of one stage, and adds what they bring to `fetched`.
 *
 * `executeQueryPlan` starts from nothing and keeps its raw data to itself. So its first fetch is
 * answered with `fetched`, and the stage runs below that object, which it fills in place. That is
 * also how a deferred fragment or an event goes on from earlier data without sending anything twice.
 */
export async function runStage(
  execution: Execution,
  stage: PlanNode | undefined,
  fetched: JsonObject,
): Promise<void> {
  if (stage === undefined) return;
  const { supergraph, variables } = execution;
  if (supergraph.hasNestedLists) protectNestedLists(fetched);
  const context: StageContext = { execution, fetched };

  const nodes: PlanNode[] = [seedFetch, { kind: 'Flatten', path: [SEED_KEY], node: stage }];
  const { errors } = await executeQueryPlan(
    { kind: 'QueryPlan', node: { kind: 'Sequence', nodes } },
    dataSourcesOf(supergraph),
    { request: { variables }, context } as unknown as RequestContext,
    { schema: supergraph.schema, operation: emptyOperation, fragments: {} },
    supergraph.fullSchema,
    supergraph.apiSchema,
  );
  // Our data sources attach errors to the data, so an error here is a defect and not an outage.
  if (errors?.[0]) throw errors[0];
}

function dataSourcesOf(supergraph: Supergraph): DataSources {
  let dataSources = dataSourcesBySupergraph.get(supergraph);
  if (dataSources === undefined) {
    dataSources = { ...supergraph.subgraphs, [SEED_SOURCE]: seedSource };
    dataSourcesBySupergraph.set(supergraph, dataSources);
  }
  return dataSources;
}
