import { refuse, type OperationRequest, type Payload } from '@pannier/graphql-server';
import { GraphQLError } from 'graphql';
import { complete } from '../execution/complete.js';
import { startExecution, withExtensions, type Execution } from '../execution/execution.js';
import { runStage } from '../execution/run-stage.js';
import type { Plan } from '../planning/plan-operation.js';
import type { PreparedFetch } from '../planning/prepare-fetch.js';
import { toPlanVariables } from '../planning/protect-values.js';
import type { Answer } from '../subgraphs/answer.js';
import { toFetched } from '../subgraphs/to-fetched.js';
import type { Supergraph } from '../supergraph/load-supergraph.js';
import { EventQueue } from './event-queue.js';

/** Subscribes at the subgraph that owns the field, and completes each event from the others. */
export async function* subscribe(
  supergraph: Supergraph,
  plan: Plan,
  request: OperationRequest,
): AsyncGenerator<Payload> {
  const { caller } = request;
  const { source } = plan;
  const subgraph = source && supergraph.subgraphs[source.serviceName];
  if (!subgraph) throw explainNoSource(plan);

  const queue = new EventQueue(source.serviceName, (path) => plan.keys.toResponsePath(path));
  const usedVariables = Object.entries(toPlanVariables(request.variables)).filter(([name]) =>
    source.variableUsages?.includes(name),
  );
  const unsubscribe = await subgraph.sockets.subscribe(
    {
      query: source.operation,
      variables: Object.fromEntries(usedVariables),
      extensions: { requestId: caller.requestId },
    },
    subgraph.passThrough.requestHeaders(caller),
    queue,
  );
  // A generator hears `return()` only at a `yield`, and this one spends its life waiting.
  const stopListening = caller.onLeave(() => queue.abandon());

  try {
    while (!caller.hasLeft) {
      const event = await queue.take();
      if (event === undefined) return;
      const execution = startExecution(supergraph, plan, request);
      subgraph.passThrough.returnExtensions(event.extensions, execution);
      // One at a time, which keeps them in order.
      yield await completeEvent(execution, source.operationDocumentNode.fetch, event);
    }
  } finally {
    stopListening();
    unsubscribe();
  }
}

function explainNoSource({ selection, rootType }: Plan): GraphQLError {
  const shape = selection.on(rootType).fields[0]?.shape;
  return shape?.kind === 'refused'
    ? new GraphQLError(shape.error.message, { extensions: shape.error.extensions })
    : refuse('BAD_USER_INPUT', 'The subscription skips its only field.');
}

async function completeEvent(
  execution: Execution,
  source: PreparedFetch,
  event: Answer,
): Promise<Payload> {
  // A subgraph may send its refusal of the subscription as an event without data.
  if (event.data === null && !event.errors?.some(({ path }) => path.length > 0)) {
    return { data: null, errors: event.errors?.map(({ error }) => error) };
  }
  const fetched = toFetched(event, source, execution.unplacedErrors) ?? {};
  await runStage(execution, execution.plan.primary, fetched);
  return withExtensions(complete(execution, fetched).result, execution);
}
