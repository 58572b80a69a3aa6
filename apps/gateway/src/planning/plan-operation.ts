import { operationFromDocument } from '@apollo/federation-internals';
import type { QueryPlan } from '@apollo/query-planner';
import { refuse } from '@pannier/graphql-server';
import { GraphQLError, OperationTypeNode, type GraphQLObjectType } from 'graphql';
import { Selection } from '../response/selection.js';
import type { Supergraph } from '../supergraph/load-supergraph.js';
import { flattenOperation, type FlatOperation, type FlattenOptions } from './flatten-operation.js';
import { toPlannerDocument } from './planner-document.js';
import { splitPlan, type Stages } from './split-plan.js';

/** All that an operation needs to run which does not depend on the request. */
export interface Plan extends Stages {
  readonly operation: FlatOperation;
  readonly queryPlan: QueryPlan;
  readonly rootType: GraphQLObjectType;
  readonly selection: Selection;
}

/** The planner gives this name to a variable of its own. */
const RESERVED = 'representations';

export function planOperation(supergraph: Supergraph, options: FlattenOptions): Plan {
  const operation = flatten(options);
  const rootType = supergraph.schema.getRootType(operation.operation);
  if (!rootType) {
    throw refuse('GRAPHQL_VALIDATION_FAILED', `The schema has no ${operation.operation} type.`);
  }
  if (operation.variableDefinitions?.some(({ variable }) => variable.name.value === RESERVED)) {
    throw refuse('GRAPHQL_VALIDATION_FAILED', `The variable name "$${RESERVED}" is reserved.`);
  }

  const selection = new Selection(supergraph.schema, [operation.selectionSet]);
  // A fetch that is put off until after the next mutation would show that mutation's work.
  const defersFetches =
    operation.hasDeferrals &&
    (operation.operation === OperationTypeNode.QUERY || selection.on(rootType).fields.length === 1);
  const queryPlan = buildQueryPlan(supergraph, operation, defersFetches);
  return { operation, queryPlan, rootType, selection, ...splitPlan(queryPlan) };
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
  defersFetches: boolean,
): QueryPlan {
  const { planner, apiSchema } = supergraph;
  const document = toPlannerDocument(operation, { defersFetches });
  if (document === undefined) return { kind: 'QueryPlan' };
  try {
    return planner.buildQueryPlan(operationFromDocument(apiSchema, document, { validate: false }));
  } catch (error) {
    // The planner fails its own assertions on some `@requires` fields among nested deferrals.
    // With everything fetched at once, the client gets the same parts, the first one later.
    if (defersFetches) return buildQueryPlan(supergraph, operation, false);
    throw error;
  }
}
