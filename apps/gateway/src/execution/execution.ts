import type { Caller, Payload, Variables } from '@pannier/graphql-server';
import type { Plan } from '../planning/plan-operation.js';
import type { Answer } from '../subgraphs/answer.js';
import type { TracedFetch } from '../subgraphs/call-subgraph.js';
import type { Supergraph } from '../supergraph/load-supergraph.js';

/** One run of a plan: a request, or one event of a subscription. */
export interface Execution {
  readonly supergraph: Supergraph;
  readonly plan: Plan;
  readonly caller: Caller;
  readonly variables: Variables;
  /** Present when the caller asked for a trace. */
  readonly tracedFetches: TracedFetch[] | undefined;
  /** Present when parts of the plan may ask for the same thing, so that it is sent once. */
  readonly sentFetches?: Map<string, Promise<Answer[]>>;
}

/** Adds the plan and the fetches so far to a payload, for a caller who asked for them. */
export function withTrace(payload: Payload, { plan, tracedFetches }: Execution): Payload {
  if (tracedFetches === undefined) return payload;
  const trace = { queryPlan: plan.queryPlan, fetches: [...tracedFetches] };
  return { ...payload, extensions: { trace } };
}
