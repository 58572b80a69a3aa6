import type { FetchNode, PlanNode, QueryPlan } from '@apollo/query-planner';

/** A query plan in pieces that `executeQueryPlan` accepts: none has a Defer or Subscription node. */
export interface Stages {
  /** The operation that a subscription sends to its subgraph. */
  readonly source?: FetchNode;
  /** The fetches for the first result or, in a subscription, those that complete each event. */
  readonly primary: PlanNode | undefined;
  /** The fetches for each deferred fragment that has any of its own, by its deferral's id. */
  readonly deferred: ReadonlyMap<string, PlanNode>;
}

export function splitPlan({ node: root }: QueryPlan): Stages {
  const deferred = new Map<string, PlanNode>();

  function removeDeferred(node: PlanNode | undefined): PlanNode | undefined {
    switch (node?.kind) {
      case 'Defer':
        for (const part of node.deferred) setAside(part.label, removeDeferred(part.node));
        return removeDeferred(node.primary.node);
      case 'Sequence':
      case 'Parallel':
        return { ...node, nodes: node.nodes.flatMap((child) => removeDeferred(child) ?? []) };
      default:
        return node;
    }
  }

  function setAside(id: string | undefined, node: PlanNode | undefined): void {
    if (id === undefined || node === undefined) return;
    const earlier = deferred.get(id);
    deferred.set(id, earlier ? { kind: 'Sequence', nodes: [earlier, node] } : node);
  }

  if (root?.kind === 'Subscription') return { source: root.primary, primary: root.rest, deferred };
  return { primary: removeDeferred(root), deferred };
}
