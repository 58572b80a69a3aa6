import type { GraphQLFormattedError } from 'graphql';
import type { Fault, FaultIndex } from './faults.js';
import { pathKey, pathsUpFrom, valueAt, type Path } from './path.js';
import type { Gap, Shaped } from './shape-response.js';

interface ExplainOptions {
  /** Where the shaped data lies in the client's result. */
  readonly root: Path;
  /** Of every fetch that the data came from. */
  readonly faults: FaultIndex;
  /** Those of them that no earlier part could have reported. */
  readonly newFaults: ReadonlySet<Fault>;
}

/** Lists a result's errors, each at a path that the client selected, with one for every lost value. */
export function explainErrors(
  { data, gaps, deferred }: Shaped,
  { root, faults, newFaults }: ExplainOptions,
): GraphQLFormattedError[] {
  const errors = new Map<string, GraphQLFormattedError>();
  const reported = new Set<GraphQLFormattedError>();
  const deferredPaths = new Set(deferred.map(({ path }) => pathKey(path)));
  const sentAt = (path: Path): unknown => valueAt(data, path.slice(root.length));

  function report(error: GraphQLFormattedError, path: Path): void {
    reported.add(error);
    errors.set(`${pathKey(path)} ${error.message}`, path.length > 0 ? { ...error, path } : error);
  }

  function explainGap({ path, coordinate, reason }: Gap): void {
    if (reason === 'invalid') {
      if (faults.within(path).length === 0) report(invalidValue(coordinate), path);
      return;
    }
    // An object that is null for want of its fields gets one error, and not one for each field.
    const object = path.slice(0, -1);
    const place = object.length > root.length && sentAt(object) === null ? object : path;
    const failure = faults.fetchFor(path);
    if (failure) report(failure.error, place);
    else if (reason === 'missing') explainMissing(coordinate, object, place);
  }

  function explainMissing(coordinate: string, object: Path, place: Path): void {
    // A subgraph drops a whole entity when one of its required fields fails.
    const cause = faults.within(object)[0];
    if (cause === undefined) report(unknownEntity(coordinate), place);
    else if (cause.lostKeys) report(cause.error, place);
  }

  /** A fault in a field that only the plan selected, such as the input of a `@requires`. */
  function reportUnseen({ error, path }: Fault): void {
    const paths = pathsUpFrom(path);
    if (reported.has(error) || paths.some((above) => deferredPaths.has(pathKey(above)))) return;
    report(error, paths.find((above) => sentAt(above) !== undefined) ?? root);
  }

  for (const { error, path, lostKeys } of faults.within(root)) {
    if (!lostKeys && sentAt(path) !== undefined) report(error, path);
  }
  gaps.forEach(explainGap);
  for (const fault of faults.within(root)) if (newFaults.has(fault)) reportUnseen(fault);
  return [...errors.values()];
}

function unknownEntity(coordinate: string): GraphQLFormattedError {
  return {
    message: `Cannot return null for non-nullable field "${coordinate}": the subgraph that provides it has no such object.`,
    extensions: { code: 'NOT_FOUND' },
  };
}

function invalidValue(coordinate: string): GraphQLFormattedError {
  return {
    message: `A subgraph gave the field "${coordinate}" a value that its type does not allow.`,
    extensions: { code: 'INTERNAL_SERVER_ERROR' },
  };
}
