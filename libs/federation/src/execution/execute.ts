import type { Payload } from '@pannier/graphql-server';
import type { RootFetch } from '../apollo/index.js';
import type { Subgraph } from '../subgraphs/subgraph.js';
import { complete } from './complete.js';
import { type Execution, type Graph, withExtensions } from './execution.js';
import { runPrimary } from './run-primary.js';

export async function executeWhole(execution: Execution): Promise<Payload> {
  return withExtensions(complete(execution, await runPrimary(execution)).result, execution);
}

/** A plan of one fetch needs no executor. */
export async function executeSole(
  { subgraphs }: Graph,
  sole: RootFetch,
  execution: Execution,
  takesJson = false,
): Promise<Payload> {
  const { plan, caller, variables, unplacedErrors } = execution;
  const subgraph = subgraphs.get(sole.subgraph) as Subgraph;
  const verbatim = takesJson && !caller.trace ? plan.verbatim : undefined;
  const answer = await subgraph.fetchRoot(sole.toFetch(variables), execution, verbatim);
  if (answer.text !== undefined) return { json: answer.text };
  const fetched = sole.toFetched(answer, unplacedErrors);
  return withExtensions(complete(execution, fetched).result, execution);
}
