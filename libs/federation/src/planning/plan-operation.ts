import { refuse } from '@pannier/graphql-server';
import { GraphQLError, Kind, OperationTypeNode, type GraphQLObjectType } from 'graphql';
import type { Stage, Stages, Supergraph } from '../apollo/index.js';
import type { Access } from '../operation/access-rules.js';
import { collectFields } from '../operation/collect-fields.js';
import { FetchKeys } from '../operation/fetch-keys.js';
import {
  flattenOperation,
  type FlatOperation,
  type FlattenOptions,
} from '../operation/flatten-operation.js';
import { Selection } from '../response/selection.js';
import { createVerbatimTest } from '../response/verbatim.js';
import { toPlannerDocument, type PlannerDocumentOptions } from './planner-document.js';

/** All that an operation needs to run which does not depend on the request. */
export interface Plan extends Stages {
  readonly operation: FlatOperation;
  readonly rootType: GraphQLObjectType;
  readonly keys: FetchKeys;
  readonly selection: Selection;
  /** Tells whether the reply to the `sole` fetch can go to the client as it is. */
  readonly verbatim?: (text: string) => boolean;
  /** In place of `primary`, for a mutation with several root fields: one for each, in order. */
  readonly mutations?: readonly { stage: Stage | undefined; selection: Selection }[];
}

const NO_STAGES: Stages = {
  queryPlan: { kind: 'QueryPlan' },
  primary: undefined,
  deferred: new Map(),
};

export function planOperation(
  supergraph: Supergraph,
  options: FlattenOptions & { readonly access: Access },
): Plan {
  const { schema, reservedNames } = supergraph;
  const operation = flatten(options);
  const rootType = schema.getRootType(operation.operation);
  if (!rootType) {
    throw refuse('GRAPHQL_VALIDATION_FAILED', `The schema has no ${operation.operation} type.`);
  }
  const rules = { schema, reserved: reservedNames, access: options.access };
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
    const stages = planStages(supergraph, operation, planning);
    const mayPass = stages.sole?.hasAliases === false && !operation.hasDeferrals;
    const verbatim = mayPass ? createVerbatimTest(root.selection, rootType) : undefined;
    return { ...root, ...stages, verbatim };
  }

  // The planner would reorder the fields of fragments, and run one mutation before it completes the
  // result of the last. A deferred fetch, too, would show the work of a later mutation.
  const planning = { rootType, keys, defersFetches: false };
  const nodes: object[] = [];
  const mutations = rootFields.map((selections) => {
    const selectionSet = { kind: Kind.SELECTION_SET, selections } as const;
    const { queryPlan, primary } = planStages(supergraph, { ...operation, selectionSet }, planning);
    if (queryPlan.node) nodes.push(queryPlan.node);
    return { stage: primary, selection: new Selection(schema, keys, [selectionSet]) };
  });
  const queryPlan = { kind: 'QueryPlan', node: { kind: 'Sequence', nodes } } as const;
  return { ...root, ...NO_STAGES, queryPlan, mutations };
}

function flatten(options: FlattenOptions): FlatOperation {
  try {
    return flattenOperation(options);
  } catch (error) {
    // A variable with a default passes validation as a condition, and may still be sent as null.
    throw error instanceof GraphQLError ? refuse('BAD_USER_INPUT', error.message) : error;
  }
}

function planStages(
  supergraph: Supergraph,
  operation: FlatOperation,
  options: PlannerDocumentOptions,
): Stages {
  const document = toPlannerDocument(supergraph, operation, options);
  if (document === undefined) return NO_STAGES;
  try {
    return supergraph.plan(document);
  } catch (error) {
    if (!options.defersFetches) throw error;
    // The planner fails its own assertions on some `@requires` fields among nested deferrals.
    // With everything fetched at once, the client gets the same parts, the first one later.
    return planStages(supergraph, operation, { ...options, defersFetches: false });
  }
}
