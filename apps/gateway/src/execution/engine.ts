import type { Engine, Payload } from '@pannier/graphql-server';
import { OperationTypeNode } from 'graphql';
import { executeInParts } from '../defer/execute-in-parts.js';
import { PlanCache } from '../planning/plan-cache.js';
import { subscribe } from '../subscriptions/subscribe.js';
import type { Supergraph } from '../supergraph/load-supergraph.js';
import { completeRoot } from './complete.js';
import { withTrace, type Execution } from './execution.js';
import { runStage } from './run-stage.js';

/** Executes operations across the subgraphs of one supergraph. */
export function createFederatedEngine(supergraph: Supergraph): Engine {
  const plans = new PlanCache(supergraph);

  return {
    schema: supergraph.schema,
    prepare(operation) {
      const findPlan = plans.prepare(operation);
      const isSubscription = operation.definition.operation === OperationTypeNode.SUBSCRIPTION;

      return (request) => {
        const { caller, variables, deferFormat } = request;
        const plan = findPlan(request);
        const execution = {
          supergraph,
          plan,
          caller,
          variables,
          tracedFetches: caller.trace && [],
        };
        if (isSubscription) return subscribe(execution);
        if (deferFormat && plan.operation.hasDeferrals)
          return executeInParts(execution, deferFormat);
        return executeWhole(execution);
      };
    },
  };
}

async function executeWhole(execution: Execution): Promise<Payload> {
  const fetched = {};
  const faults = await runStage(execution, execution.plan.primary, fetched);
  return withTrace(completeRoot(execution, fetched, faults).result, execution);
}
