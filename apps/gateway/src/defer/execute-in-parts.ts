import type { DeferFormat, Outcome, Payload } from '@pannier/graphql-server';
import { OperationTypeNode } from 'graphql';
import { completeRoot } from '../execution/complete.js';
import { withTrace, type Execution } from '../execution/execution.js';
import { runStage } from '../execution/run-stage.js';
import { DeferredParts } from './deferred-parts.js';
import { formats, type Format } from './formats.js';

/** Gives a stream of parts, or a single result if no deferred fragment turns out to apply. */
export async function executeInParts(whole: Execution, formatName: DeferFormat): Promise<Outcome> {
  const execution: Execution = { ...whole, sentFetches: new Map() };
  // Between two mutations, the same fetch can have another answer.
  const isQuery = whole.plan.operation.operation === OperationTypeNode.QUERY;
  const data = {};
  const faults = await runStage(isQuery ? execution : whole, whole.plan.primary, data);
  const { result, deferred } = completeRoot(execution, data, faults);
  if (result.data === null || deferred.length === 0) return withTrace(result, execution);

  const format = formats[formatName];
  const parts = new DeferredParts(execution, result.data);
  const announced = parts.start(deferred, { data, faults, earlierFaults: [] });
  return streamParts(format.first(result, announced), parts, format, execution);
}

async function* streamParts(
  first: Payload,
  parts: DeferredParts,
  format: Format,
  execution: Execution,
): AsyncGenerator<Payload> {
  yield withTrace({ ...first, hasNext: true }, execution);
  while (parts.hasNext) {
    const part = format.next(await parts.next());
    yield withTrace({ ...part, hasNext: parts.hasNext }, execution);
  }
}
