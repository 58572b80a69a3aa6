import { stringifyExactJson } from '@pannier/graphql-server';
import {
  copyAnswer,
  failedAnswer,
  unavailable,
  type Answer,
  type SubgraphError,
} from '../data/answer.js';
import { isJsonObject } from '../data/json.js';

/** The representations of one or more fetches, with each of them once. */
export class Representations {
  readonly distinct: unknown[] = [];
  /** For each fetch, where each of its representations stands in `distinct`. */
  readonly #positions: number[][];

  constructor(lists: readonly (readonly unknown[])[]) {
    const known = new Map<string, number>();
    this.#positions = lists.map((list) =>
      list.map((representation) => {
        const key = stringifyExactJson(representation);
        let position = known.get(key);
        if (position === undefined)
          known.set(key, (position = this.distinct.push(representation) - 1));
        return position;
      }),
    );
  }

  /** True if each fetch asks for every one of them. */
  areAllAlike(): boolean {
    return this.#positions.every((own) => new Set(own).size === this.distinct.length);
  }

  /** Takes an answer for each distinct representation, and gives each fetch its own. */
  distribute(answers: readonly Answer[]): Answer[][] {
    const isTaken = new Uint8Array(answers.length);
    return this.#positions.map((positions) =>
      positions.map((position) => {
        const answer = answers[position] as Answer;
        if (isTaken[position]) return copyAnswer(answer);
        isTaken[position] = 1;
        return answer;
      }),
    );
  }
}

/** Splits the answer to an `_entities` operation. An error that names no entity goes to them all. */
export function splitByEntity(subgraph: string, { data, errors }: Answer, count: number): Answer[] {
  const entities = data?._entities;
  if (!Array.isArray(entities) || entities.length !== count) {
    const error = errors?.[0]?.error ?? unavailable(subgraph, 'did not answer for each entity');
    return Array<Answer>(count).fill(failedAnswer(error));
  }
  const objects = entities.map((entity) => (isJsonObject(entity) ? entity : null));
  if (errors === undefined) return objects.map((object) => ({ data: object }));

  const errorsByEntity = objects.map((): SubgraphError[] => []);
  for (const { error, path } of errors) {
    const own = typeof path[1] === 'number' ? errorsByEntity[path[1]] : undefined;
    if (own) own.push({ error, path: path.slice(2) });
    else for (const list of errorsByEntity) list.push({ error, path: [] });
  }
  return errorsByEntity.map((own, index) => ({
    data: objects[index] ?? null,
    errors: own.length > 0 ? own : undefined,
  }));
}

/** True if an error names no entity, and yet could be the fault of a single one. */
export function blamesNoEntity({ data, errors, isOutage }: Answer): boolean {
  if (errors === undefined || isOutage) return false;
  return !Array.isArray(data?._entities) || errors.some(({ path }) => typeof path[1] !== 'number');
}
