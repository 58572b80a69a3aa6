import { operationFromDocument } from '@apollo/federation-internals';
import { isPlanNode, type PlanNode, type QueryPlan } from '@apollo/query-planner';
import { refuse } from '@pannier/graphql-server';
import { GraphQLError, Kind, OperationTypeNode, type GraphQLObjectType } from 'graphql';
import { Selection } from '../response/selection.js';
import type { Access } from '../supergraph/access-rules.js';
import type { Supergraph } from '../supergraph/load-supergraph.js';
import { collectFields } from './collect-fields.js';
import { FetchKeys } from './fetch-keys.js';
import { flattenOperation, type FlatOperation, type FlattenOptions } from './flatten-operation.js';
import { toPlannerDocument, type PlannerDocumentOptions } from './planner-document.js';
import { splitPlan, type Stages } from './split-plan.js';

/** All that an operation needs to run which does not depend on the request. */
export interface Plan extends Stages {
  readonly operation: FlatOperation;
  readonly queryPlan: QueryPlan;
  readonly rootType: GraphQLObjectType;
  readonly keys: FetchKeys;
  readonly selection: Selection;
  /** In place of `primary`, for a mutation with several root fields: one for each, in order. */
  readonly mutations?: readonly { stage: PlanNode | undefined; selection: Selection }[];
}

export function planOperation(
  supergraph: Supergraph,
  options: FlattenOptions & { readonly access: Access },
): Plan {
  const { schema, fieldSets } = supergraph;
  const operation = flatten(options);
  const rootType = schema.getRootType(operation.operation);
  if (!rootType) {
    throw refuse('GRAPHQL_VALIDATION_FAILED', `The schema has no ${operation.operation} type.`);
  }
  const rules = { schema, reserved: fieldSets.names, access: options.access };
  const keys = new FetchKeys(rules, [rootType], [operation.selectionSet]);
  const root = {
    operation,
    rootType,
    keys,
    selection: new Selection(schema, keys, [operation.selectionSet]),
  };
  const rootFields = [...collectFields(schema, rootType, [operation.selectionSet]).values()];

  if (operation.operation !== OperationTypeNode.MUTATION || rootFields.length <= 1) {
    const planning = { rootType, keys, defersFetches: operation.hasDeferrals };
    const queryPlan = buildQueryPlan(supergraph, operation, planning);
    return { ...root, queryPlan, ...splitPlan(queryPlan, supergraph) };
  }

  // The planner would reorder the fields of fragments, and run one mutation before it completes the
  // result of the last. A deferred fetch, too, would show the work of a later mutation.
  const planning = { rootType, keys, defersFetches: false };
  const nodes: PlanNode[] = [];
  const mutations = rootFields.map((selections) => {
    const selectionSet = { kind: Kind.SELECTION_SET, selections } as const;
    const queryPlan = buildQueryPlan(supergraph, { ...operation, selectionSet }, planning);
    if (isPlanNode(queryPlan.node)) nodes.push(queryPlan.node);
    const selection = new Selection(schema, keys, [selectionSet]);
    return { stage: splitPlan(queryPlan, supergraph).primary, selection };
  });
  const queryPlan = { kind: 'QueryPlan', node: { kind: 'Sequence', nodes } } as const;
  return { ...root, queryPlan, mutations, primary: undefined, deferred: new Map() };
}

function flatten(options: FlattenOptions): FlatOperation {
  try {
    return flattenOperation(options);
  } catch (error) {
    // A variable with a default passes validation as a condition, and may still be sent as null.
    throw error instanceof GraphQLError ? refuse('BAD_USER_INPUT', error.message) : error;
  }
}

function buildQueryPlan(
  supergraph: Supergraph,
  operation: FlatOperation,
  options: PlannerDocumentOptions,
): QueryPlan {
  const { planner, apiSchema } = supergraph;
  const document = toPlannerDocument(supergraph, operation, options);
  if (document === undefined) return { kind: 'QueryPlan' };
  try {
    return planner.buildQueryPlan(operationFromDocument(apiSchema, document, { validate: false }));
  } catch (error) {
    if (!options.defersFetches) throw error;
    // The planner fails its own assertions on some `@requires` fields among nested deferrals.
    // With everything fetched at once, the client gets the same parts, the first one later.
    return buildQueryPlan(supergraph, operation, { ...options, defersFetches: false });
  }
}
