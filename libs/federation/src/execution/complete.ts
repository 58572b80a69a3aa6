import type { GraphQLFormattedError } from 'graphql';
import type { JsonObject } from '../data/json.js';
import { introspect } from '../response/introspect.js';
import { shapeResponse, type DeferredTarget, type Target } from '../response/shape-response.js';
import type { Execution } from './execution.js';

export interface Result {
  readonly data: JsonObject | null;
  readonly errors?: readonly GraphQLFormattedError[];
}

export interface Completed {
  readonly result: Result;
  /** The fragments within the result that are still to be sent. */
  readonly deferred: readonly DeferredTarget[];
}

/** Turns what was fetched into the client's result for a target, which is the root unless given. */
export function complete(execution: Execution, fetched: JsonObject, target?: Target): Completed {
  const { supergraph, plan, coercedVariables: variables, unplacedErrors } = execution;
  const { operation, selection, rootType: type } = plan;
  const { schema, references } = supergraph;
  const { data, errors, deferred } = shapeResponse(
    target ?? { selection, type, steps: [] },
    fetched,
    {
      schema,
      references,
      introspect: (nodes) => introspect(nodes, { schema, operation, variables }),
    },
  );
  if (errors.length + unplacedErrors.length === 0) return { result: { data }, deferred };

  // A field that several fetches bring has its error from each.
  const all = [...errors, ...unplacedErrors.splice(0)];
  const distinct = new Map(all.map((error) => [`${String(error.path)} ${error.message}`, error]));
  return { result: { data, errors: [...distinct.values()] }, deferred };
}
