import type { GraphQLFormattedError } from 'graphql';
import { errorsWithin, findLoss, treesBelow, type ErrorTrees } from '../apollo/index.js';
import type { SubgraphError } from '../data/answer.js';
import type { JsonObject } from '../data/json.js';
import { valueAt, type Path } from '../data/path.js';
import type { SelectedField } from './selection.js';

/** The way to a place, which has one path in the response and another in what was fetched. */
export type Steps = readonly (SelectedField | number)[];

interface ReportedError extends SubgraphError {
  /** The lost field may be null, so its loss is the cause of no other null. */
  readonly isOptional?: boolean;
}

/** The errors of one result, at the client's paths. It follows the walk that shapes the result. */
export class ErrorReport {
  /** Where the walk is now. */
  readonly steps: Steps[number][];
  readonly #rootDepth: number;
  readonly #errors: ReportedError[] = [];

  constructor(root: Steps) {
    this.steps = [...root];
    this.#rootDepth = root.length;
  }

  get path(): Path {
    return this.steps.map((step) => (typeof step === 'number' ? step : step.key));
  }

  /** The field in whose value the walk is. */
  get field(): SelectedField | undefined {
    return this.steps.findLast((step) => typeof step !== 'number');
  }

  get isBelowRoot(): boolean {
    return this.steps.length > this.#rootDepth;
  }

  add(error: GraphQLFormattedError, below: Path = [], isLoss = false): null {
    this.#errors.push({ error, path: [...this.path, ...below], isLoss });
    return null;
  }

  addInvalid({ coordinate }: SelectedField): null {
    return this.add({
      message: `A subgraph gave the field "${coordinate}" a value that its type does not allow.`,
      extensions: { code: 'INTERNAL_SERVER_ERROR' },
    });
  }

  /** Adds the subgraphs' errors here and, where the walk ends, below. True if there were any. */
  addFetched(trees: ErrorTrees, isEnd: boolean): boolean {
    const found = [...errorsWithin(isEnd ? trees : trees.map(({ errors }) => ({ errors })))];
    for (const { error, path } of found) this.add(error, this.#translate(path));
    return found.length > 0;
  }

  /** Explains the fields of this object that no fetch brought. False if it cannot do without them. */
  addMissing(fields: readonly SelectedField[], trees: ErrorTrees): boolean {
    const required = fields.find(({ shape }) => shape.isRequired);
    const causeOf = (field: SelectedField): GraphQLFormattedError | undefined =>
      findLoss(treesBelow(trees, field.fetchKey)) ??
      (field === required ? unknownEntity(field) : undefined);

    // An object that is null for want of its fields gets one error, and not one for each field.
    if (required && this.isBelowRoot) {
      const error = causeOf(required) as GraphQLFormattedError;
      const origin = [...errorsWithin(trees)].find((placed) => placed.error === error);
      this.add(error, origin && this.#translate(origin.path), origin === undefined);
      return false;
    }
    for (const field of fields) {
      const error = causeOf(field);
      if (!error) continue;
      const path = [...this.path, field.key];
      this.#errors.push({ error, path, isLoss: true, isOptional: !field.shape.isRequired });
    }
    return required === undefined;
  }

  /** Leaves out each loss below a null that another error explains. */
  list(data: JsonObject | null): GraphQLFormattedError[] {
    if (this.#errors.length === 0) return [];
    const causes = new Set(this.#errors.flatMap(({ error, isLoss }) => (isLoss ? [] : error)));
    const isBelowNull = (path: Path): boolean =>
      valueAt(data, path.slice(this.#rootDepth, -1)) === null;
    return this.#errors
      .filter(
        ({ error, path, isLoss, isOptional }) =>
          !(isLoss && (isOptional || causes.has(error)) && isBelowNull(path)),
      )
      .map(({ error, path }) => ({ ...error, path }));
  }

  #translate(fetchedPath: Path): Path | undefined {
    return this.field?.keysBelow?.toResponsePath(fetchedPath);
  }
}

function unknownEntity({ coordinate }: SelectedField): GraphQLFormattedError {
  return {
    message: `Cannot return null for non-nullable field "${coordinate}": the subgraph that provides it has no such object.`,
    extensions: { code: 'NOT_FOUND' },
  };
}
