import type { Engine, Payload } from '@pannier/graphql-server';
import { OperationTypeNode } from 'graphql';
import { executeInParts } from '../defer/execute-in-parts.js';
import { PlanCache } from '../planning/plan-cache.js';
import { subscribe } from '../subscriptions/subscribe.js';
import type { Supergraph } from '../supergraph/load-supergraph.js';
import { complete } from './complete.js';
import { startExecution, withExtensions, type Execution } from './execution.js';
import { runPrimary } from './run-primary.js';

/** Executes operations across the subgraphs of one supergraph. */
export function createFederatedEngine(supergraph: Supergraph): Engine {
  const plans = new PlanCache(supergraph);

  return {
    schema: supergraph.schema,
    prepare(operation) {
      const findPlan = plans.prepare(operation);
      const isSubscription = operation.definition.operation === OperationTypeNode.SUBSCRIPTION;

      return (request) => {
        const { deferFormat } = request;
        const plan = findPlan(request);
        if (isSubscription) return subscribe(supergraph, plan, request);
        const execution = startExecution(supergraph, plan, request);
        if (deferFormat && plan.operation.hasDeferrals)
          return executeInParts(execution, deferFormat);
        return executeWhole(execution);
      };
    },
  };
}

async function executeWhole(execution: Execution): Promise<Payload> {
  return withExtensions(complete(execution, await runPrimary(execution)).result, execution);
}
