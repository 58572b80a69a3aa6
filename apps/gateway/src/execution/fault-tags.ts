import { Kind, parse, type OperationDefinitionNode, type SelectionSetNode } from 'graphql';
import type { Fault } from '../response/faults.js';
import { isJsonObject, type JsonObject } from '../response/json.js';
import type { Path } from '../response/path.js';
import type { Answer, SubgraphError } from '../subgraphs/answer.js';

interface TaggedFetch {
  readonly tag: string;
  readonly query: string;
  /** Where its objects are, with `@` for each item of a list. */
  readonly place: Path;
}

/**
 * Finds the client's path for each error of a fetch.
 *
 * Only `executeQueryPlan` knows which objects a representation stands for, and the paths that it
 * works out are wrong once it has skipped one, as it does in a list of mixed types. So the errors
 * travel with the data, under a key that no client can select, and are picked up where they land.
 */
export class FaultTags {
  readonly #fetches: TaggedFetch[] = [];

  /** Gives the data of each answer, with its errors tagged on. */
  attach(answers: readonly Answer[], query: string, place: Path): (JsonObject | null)[] {
    if (answers.every(({ errors }) => errors === undefined)) return answers.map(({ data }) => data);
    const tag = `#errors${this.#fetches.length}`;
    this.#fetches.push({ tag, query, place });
    return answers.map(({ data, errors }) => (errors ? { ...data, [tag]: errors } : data));
  }

  /** Takes the tags off again. */
  collect(fetched: JsonObject): Fault[] {
    return this.#fetches.flatMap(({ tag, query, place }) => {
      const lostKeys = new Set(keysFetchedBy(query));
      // The first step of a place leads from the seed to `fetched`.
      return [...objectsAt(fetched, place.slice(1), [])].flatMap(([object, objectPath]) => {
        const errors = (object[tag] ?? []) as readonly SubgraphError[];
        delete object[tag];
        return errors.map(({ error, path }) =>
          path.length > 0
            ? { error, path: [...objectPath, ...path] }
            : { error, path: objectPath, lostKeys },
        );
      });
    });
  }
}

function* objectsAt(value: unknown, place: Path, path: Path): Generator<[JsonObject, Path]> {
  const [step, ...rest] = place;
  if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) yield* objectsAt(item, rest, [...path, index]);
  } else if (isJsonObject(value)) {
    if (step === undefined) yield [value, path];
    else yield* objectsAt(value[step], rest, [...path, step]);
  }
}

function keysFetchedBy(query: string): string[] {
  const [operation] = parse(query, { noLocation: true }).definitions as [OperationDefinitionNode];
  return keysOf(operation.selectionSet);
}

function keysOf({ selections }: SelectionSetNode): string[] {
  return selections.flatMap((node) => {
    if (node.kind === Kind.FRAGMENT_SPREAD) return [];
    if (node.kind === Kind.INLINE_FRAGMENT) return keysOf(node.selectionSet);
    const isEntities = node.name.value === '_entities';
    return isEntities && node.selectionSet
      ? keysOf(node.selectionSet)
      : (node.alias ?? node.name).value;
  });
}
