import type { FetchNode } from '@apollo/query-planner';
import { refuse, type Payload } from '@pannier/graphql-server';
import { completeRoot } from '../execution/complete.js';
import { withTrace, type Execution } from '../execution/execution.js';
import { runStage } from '../execution/run-stage.js';
import type { Answer } from '../subgraphs/answer.js';
import { EventQueue } from './event-queue.js';

/** Subscribes at the subgraph that owns the field, and completes each event from the others. */
export async function* subscribe(execution: Execution): AsyncGenerator<Payload> {
  const { supergraph, plan, caller, variables } = execution;
  const { source } = plan;
  const subgraph = source && supergraph.subgraphs[source.serviceName];
  if (!subgraph) throw refuse('BAD_USER_INPUT', 'The subscription skips its only field.');

  const queue = new EventQueue(source.serviceName);
  const usedVariables = Object.entries(variables).filter(([name]) =>
    source.variableUsages?.includes(name),
  );
  const unsubscribe = await subgraph.sockets.subscribe(
    {
      query: source.operation,
      variables: Object.fromEntries(usedVariables),
      extensions: { requestId: caller.requestId },
    },
    caller.authorization,
    queue,
  );
  // A generator hears `return()` only at a `yield`, and this one spends its life waiting.
  const stopListening = caller.onLeave(() => queue.abandon());

  try {
    while (!caller.hasLeft) {
      const event = await queue.take();
      if (event === undefined) return;
      // One at a time, which keeps them in order.
      yield await completeEvent(execution, source, event);
    }
  } finally {
    stopListening();
    unsubscribe();
  }
}

async function completeEvent(
  subscription: Execution,
  source: FetchNode,
  event: Answer,
): Promise<Payload> {
  const execution = { ...subscription, tracedFetches: subscription.tracedFetches && [] };
  // A subgraph may send its refusal of the subscription as an event without data.
  if (event.data === null) {
    const errors = event.errors?.map(({ error, path }) =>
      path.length > 0 ? { ...error, path } : error,
    );
    return { data: null, errors };
  }
  const faults = await runStage(
    execution,
    execution.plan.primary,
    event.data,
    source.outputRewrites,
  );
  const { result } = completeRoot(execution, event.data, [...(event.errors ?? []), ...faults]);
  return withTrace(result, execution);
}
