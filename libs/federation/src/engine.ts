import type { Engine } from '@pannier/graphql-server';
import type { FastifyInstance } from 'fastify';
import { OperationTypeNode } from 'graphql';
import { loadSupergraph } from './apollo/index.js';
import { executeInParts } from './defer/execute-in-parts.js';
import { executeSole, executeWhole } from './execution/execute.js';
import { startExecution, type Graph } from './execution/execution.js';
import { PlanCache } from './planning/plan-cache.js';
import { type ConnectionOptions, createSubgraphConnector } from './subgraphs/connect-subgraphs.js';
import { subscribe } from './subscriptions/subscribe.js';

export interface FederationEngine extends Engine {
  /** Where a subgraph is called, if the supergraph has one of this name. */
  urlOf(subgraph: string): string | undefined;
}

/** Gives the function that makes an engine of a supergraph's SDL. Its engines share connections. */
export function createFederation(
  app: FastifyInstance,
  options: ConnectionOptions,
): (supergraphSdl: string) => Promise<FederationEngine> {
  const connect = createSubgraphConnector(app, options);
  return async function loadEngine(supergraphSdl) {
    const supergraph = await loadSupergraph(supergraphSdl, app.log);
    const subgraphs = new Map(
      [...supergraph.urls].map(([name, url]) => [name, connect(name, url)]),
    );
    return createEngine({ supergraph, subgraphs });
  };
}

function createEngine(graph: Graph): FederationEngine {
  const plans = new PlanCache(graph.supergraph);

  return {
    schema: graph.supergraph.schema,
    urlOf: (name) => graph.subgraphs.get(name)?.url,
    prepare(operation) {
      const findPlan = plans.prepare(operation);
      const isSubscription = operation.definition.operation === OperationTypeNode.SUBSCRIPTION;

      return (request) => {
        const { deferFormat } = request;
        const plan = findPlan(request);
        if (isSubscription) return subscribe(graph, plan, request);
        const execution = startExecution(graph, plan, request);
        if (deferFormat && plan.operation.hasDeferrals)
          return executeInParts(execution, deferFormat);
        if (plan.sole) return executeSole(graph, plan.sole, execution, request.takesJson);
        return executeWhole(execution);
      };
    },
  };
}
