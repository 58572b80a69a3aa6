import type { PlanNode, QueryPlan } from '@apollo/query-planner';
import type { Variables } from '@pannier/graphql-server';
import type { GraphQLFormattedError } from 'graphql';
import type { Answer, Fetch } from '../data/answer.js';
import type { JsonObject } from '../data/json.js';
import { prepareFetch, type PreparedNode, type SchemaFacts } from './prepare-fetch.js';
import { toPlanVariables } from './protect-values.js';
import { isAnchor } from './stand-ins.js';
import { toFetched } from './to-fetched.js';

/** A piece of a plan that `executeQueryPlan` accepts: it has no Defer or Subscription node. */
export type Stage = PlanNode;

export interface Stages {
  /** The planner's own plan, for a trace. */
  readonly queryPlan: { readonly kind: 'QueryPlan'; readonly node?: object };
  /** Present in a subscription. */
  readonly source?: RootFetch;
  /** Present if `primary` is one fetch, which needs no executor. */
  readonly sole?: RootFetch;
  /** The fetches for the first result or, in a subscription, those that complete each event. */
  readonly primary: Stage | undefined;
  /** The fetches for each deferred fragment that has any of its own, by its deferral's id. */
  readonly deferred: ReadonlyMap<string, Stage>;
}

export interface RootFetch {
  readonly subgraph: string;
  /** Whether the planner fetches some fields under aliases of its own. */
  readonly hasAliases: boolean;
  toFetch(variables: Variables): Fetch;
  toFetched(answer: Answer, unplacedErrors: GraphQLFormattedError[]): JsonObject;
}

export function splitPlan(queryPlan: QueryPlan, facts: SchemaFacts): Stages {
  const deferred = new Map<string, PlanNode>();

  function toStage(node: PlanNode | undefined): PlanNode | undefined {
    switch (node?.kind) {
      case 'Defer':
        for (const part of node.deferred) setAside(part.label, toStage(part.node));
        return toStage(node.primary.node);
      case 'Sequence':
      case 'Parallel':
        return { ...node, nodes: node.nodes.flatMap((child) => toStage(child) ?? []) };
      case 'Flatten': {
        const inner = toStage(node.node);
        return inner && { ...node, node: inner };
      }
      case 'Fetch': {
        const prepared = prepareFetch(node, facts);
        return prepared.operationDocumentNode.fetch.keys.every(isAnchor) ? undefined : prepared;
      }
      default:
        return node;
    }
  }

  function setAside(id: string | undefined, node: PlanNode | undefined): void {
    if (id === undefined || node === undefined) return;
    const earlier = deferred.get(id);
    deferred.set(id, earlier ? { kind: 'Sequence', nodes: [earlier, node] } : node);
  }

  const { node: root } = queryPlan;
  if (root?.kind !== 'Subscription') {
    const primary = toStage(root);
    const sole = primary?.kind === 'Fetch' ? toRootFetch(primary as PreparedNode) : undefined;
    return { queryPlan, primary, sole, deferred };
  }
  const source = toRootFetch(prepareFetch(root.primary, facts));
  return { queryPlan, source, primary: toStage(root.rest), deferred };
}

function toRootFetch(node: PreparedNode): RootFetch {
  const { fetch } = node.operationDocumentNode;
  const isUsed = ([name]: [string, unknown]): unknown => node.variableUsages?.includes(name);
  return {
    subgraph: node.serviceName,
    hasAliases: fetch.aliases.size > 0,
    toFetch: (variables) => ({
      query: fetch.text,
      variables: Object.fromEntries(Object.entries(toPlanVariables(variables)).filter(isUsed)),
    }),
    toFetched: (answer, unplacedErrors) => toFetched(answer, fetch, unplacedErrors) ?? {},
  };
}
