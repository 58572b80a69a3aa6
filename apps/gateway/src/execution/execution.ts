import type { Caller, OperationRequest, Payload, Variables } from '@pannier/graphql-server';
import type { GraphQLFormattedError } from 'graphql';
import type { Plan } from '../planning/plan-operation.js';
import { toPlanVariables } from '../planning/protect-values.js';
import type { JsonObject } from '../response/json.js';
import type { Answer } from '../subgraphs/answer.js';
import type { TracedFetch } from '../subgraphs/call-subgraph.js';
import type { Supergraph } from '../supergraph/load-supergraph.js';

/** One run of a plan: a request, or one event of a subscription. */
export interface Execution {
  readonly supergraph: Supergraph;
  readonly plan: Plan;
  readonly caller: Caller;
  /** As the client sent them, under the names that the plan knows. */
  readonly variables: Variables;
  readonly coercedVariables: Variables;
  /** Errors of subgraphs that name no field. They go out with the next result. */
  readonly unplacedErrors: GraphQLFormattedError[];
  /** The subgraphs that have left a mutation unanswered. */
  readonly silentSubgraphs: string[];
  /** Those of the subgraphs' extensions so far that go back to the client. */
  extensions: JsonObject | undefined;
  /** Present when the caller asked for a trace. */
  readonly tracedFetches: TracedFetch[] | undefined;
  /** Present while parts of the plan may ask for the same thing, so that it is sent once. */
  sentFetches: Map<string, Promise<Answer[]>> | undefined;
}

export function startExecution(
  supergraph: Supergraph,
  plan: Plan,
  { caller, variables, coercedVariables }: Omit<OperationRequest, 'deferFormat'>,
): Execution {
  return {
    supergraph,
    plan,
    caller,
    variables: toPlanVariables(variables),
    coercedVariables,
    unplacedErrors: [],
    silentSubgraphs: [],
    extensions: undefined,
    tracedFetches: caller.trace && [],
    sentFetches: undefined,
  };
}

/** Adds the subgraphs' extensions and, for a caller who asked, the plan and the fetches so far. */
export function withExtensions(payload: Payload, execution: Execution): Payload {
  const { plan, extensions, tracedFetches } = execution;
  if (tracedFetches === undefined) return extensions ? { ...payload, extensions } : payload;
  const trace = { queryPlan: plan.queryPlan, fetches: [...tracedFetches] };
  return { ...payload, extensions: { ...extensions, trace } };
}
