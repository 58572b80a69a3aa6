import type { GraphQLFormattedError } from 'graphql';
import { pathKey, pathsUpFrom, type Path } from './path.js';

/** Something that went wrong in a fetch, at its place in the client's result. */
export interface Fault {
  readonly error: GraphQLFormattedError;
  readonly path: Path;
  /** Set when a whole fetch failed for the object at `path`: the keys that it was to bring. */
  readonly lostKeys?: ReadonlySet<string>;
}

/** Faults by their place. A list of 250 can have one for each item, so nothing scans them all. */
export class FaultIndex {
  readonly #within = new Map<string, Fault[]>();
  readonly #failedFetches = new Map<string, Fault[]>();

  constructor(faults: readonly Fault[]) {
    for (const fault of faults) {
      if (fault.lostKeys) append(this.#failedFetches, fault.path, fault);
      for (const path of pathsUpFrom(fault.path)) append(this.#within, path, fault);
    }
  }

  /** The faults at or below a path. */
  within(path: Path): readonly Fault[] {
    return this.#within.get(pathKey(path)) ?? [];
  }

  /** The failed fetch that was to bring a field or, failing that, one that it may have waited for. */
  fetchFor(field: Path): Fault | undefined {
    const objects = pathsUpFrom(field).slice(1);
    const candidates = objects.flatMap((object) => this.#failedFetches.get(pathKey(object)) ?? []);
    return (
      candidates.find(({ path, lostKeys }) => lostKeys?.has(String(field[path.length]))) ??
      candidates.find(({ path }) => path.length === field.length - 1)
    );
  }
}

function append(faultsByPath: Map<string, Fault[]>, path: Path, fault: Fault): void {
  const faults = faultsByPath.get(pathKey(path));
  if (faults) faults.push(fault);
  else faultsByPath.set(pathKey(path), [fault]);
}
