import type { GraphQLFormattedError } from 'graphql';
import { explainErrors } from '../response/explain-errors.js';
import { FaultIndex, type Fault } from '../response/faults.js';
import { introspect } from '../response/introspect.js';
import type { JsonObject } from '../response/json.js';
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

/** What the subgraphs have answered. */
export interface Fetched {
  readonly data: JsonObject;
  readonly faults: readonly Fault[];
  /** The faults of the stages before the last one. */
  readonly earlierFaults: readonly Fault[];
}

/** Gives the function that turns what was fetched into the client's result for a target. */
export function createCompleter(
  { supergraph: { schema }, plan: { operation }, variables }: Execution,
  fetched: Fetched,
): (target: Target) => Completed {
  const hasFaults = fetched.faults.length + fetched.earlierFaults.length > 0;
  let faults: FaultIndex | undefined;
  let newFaults: Set<Fault> | undefined;

  return (target) => {
    const shaped = shapeResponse(target, fetched.data, {
      schema,
      introspect: (nodes) => introspect(nodes, { schema, operation, variables }),
    });
    const { data, deferred } = shaped;
    if (!hasFaults && shaped.gaps.length === 0) return { result: { data }, deferred };

    faults ??= new FaultIndex([...fetched.earlierFaults, ...fetched.faults]);
    newFaults ??= new Set(fetched.faults);
    const errors = explainErrors(shaped, { root: target.path, faults, newFaults });
    return { result: errors.length > 0 ? { data, errors } : { data }, deferred };
  };
}

export function completeRoot(
  execution: Execution,
  data: JsonObject,
  faults: readonly Fault[],
): Completed {
  const { selection, rootType: type } = execution.plan;
  const complete = createCompleter(execution, { data, faults, earlierFaults: [] });
  return complete({ selection, type, path: [] });
}
