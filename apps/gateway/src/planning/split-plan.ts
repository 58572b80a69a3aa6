import type { PlanNode, QueryPlan } from '@apollo/query-planner';
import type { Supergraph } from '../supergraph/load-supergraph.js';
import { isAnchor } from '../supergraph/stand-ins.js';
import { prepareFetch, type PreparedNode } from './prepare-fetch.js';

/** A query plan in pieces that `executeQueryPlan` accepts: none has a Defer or Subscription node. */
export interface Stages {
  /** The operation that a subscription sends to its subgraph. */
  readonly source?: PreparedNode;
  /** The fetches for the first result or, in a subscription, those that complete each event. */
  readonly primary: PlanNode | undefined;
  /** The fetches for each deferred fragment that has any of its own, by its deferral's id. */
  readonly deferred: ReadonlyMap<string, PlanNode>;
}

export function splitPlan({ node: root }: QueryPlan, supergraph: Supergraph): Stages {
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
        const prepared = prepareFetch(node, supergraph);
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

  if (root?.kind !== 'Subscription') return { primary: toStage(root), deferred };
  return { source: prepareFetch(root.primary, supergraph), primary: toStage(root.rest), deferred };
}
