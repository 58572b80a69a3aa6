import { refuse } from '@pannier/graphql-server';
import type { Engine, ErrorCode, Execute, Operation } from '@pannier/graphql-server';
import { Kind } from 'graphql';
import { readCostAnnotations } from './cost-annotations.js';
import { createCostEstimate } from './estimate-cost.js';
import { measureShape } from './measure-shape.js';
import { toSelectedTree } from './selected-tree.js';
import { DEFAULT_MAX_COST, DEFAULT_MAX_DEPTH, type LimitSettings } from './settings.js';

/** The planner writes fragments out, and holds the event loop while it works. */
const MAX_SELECTIONS = 2000;

/** Refuses an operation that is too deep or too large. It need not be valid yet. */
export function checkShape(operation: Operation, settings: LimitSettings): void {
  const { depth, aliases, defers } = measureShape(operation);
  const maxDepth = limitFor(operation, settings.PANNIER_MAX_DEPTH, DEFAULT_MAX_DEPTH);
  check('depth', depth, maxDepth, 'QUERY_TOO_DEEP');
  check('number of aliases', aliases, settings.PANNIER_MAX_ALIASES);
  check('number of @defer fragments', defers, settings.PANNIER_MAX_DEFERS);
  check('number of selections', operation.size, MAX_SELECTIONS);
}

/** Wraps an engine so that it never sees an operation that costs too much. */
export function limitCost(engine: Engine, supergraphSdl: string, settings: LimitSettings): Engine {
  const { schema } = engine;
  const annotations = readCostAnnotations(supergraphSdl);

  return {
    schema,
    prepare(operation) {
      const estimateCost = createCostEstimate(toSelectedTree(schema, operation), annotations);
      const maxCost = limitFor(operation, settings.PANNIER_MAX_COST, DEFAULT_MAX_COST);
      let execute: Execute | undefined;

      return (request) => {
        check('cost', estimateCost(request.coercedVariables), maxCost);
        return (execute ??= engine.prepare(operation))(request);
      };
    },
  };
}

/** Tools must be able to read the schema, however low the limits for other operations are set. */
function limitFor({ definition }: Operation, limit: number, defaultLimit: number): number {
  const isIntrospection = definition.selectionSet.selections.every(
    (selection) => selection.kind === Kind.FIELD && selection.name.value === '__schema',
  );
  return isIntrospection ? Math.max(limit, defaultLimit) : limit;
}

function check(
  measure: string,
  found: number,
  limit: number,
  code: ErrorCode = 'QUERY_TOO_COMPLEX',
): void {
  if (found <= limit) return;
  const message = `The operation's ${measure} is ${found}, which is over the limit of ${limit}.`;
  throw refuse(code, message, { found, limit });
}
