import type { JsonObject } from '../response/json.js';
import { complete } from './complete.js';
import type { Execution } from './execution.js';
import { runStage } from './run-stage.js';

/** Fetches all that the first result needs. Each mutation is complete before the next begins. */
export async function runPrimary(execution: Execution): Promise<JsonObject> {
  const { primary, mutations = [], rootType: type } = execution.plan;
  const fetched = {};
  await runStage(execution, primary, fetched);

  for (const { stage, selection } of mutations) {
    await runStage(execution, stage, fetched);
    // As in graphql-js, a required mutation that fails is the last one.
    const trial = { ...execution, unplacedErrors: [] };
    if (complete(trial, fetched, { selection, type, steps: [] }).result.data === null) break;
  }
  return fetched;
}
