import { isAbstractType, isCompositeType, isTypeSubTypeOf } from 'graphql';
import type { GraphQLCompositeType, GraphQLFormattedError, GraphQLSchema } from 'graphql';
import { errorsWithin, findLoss, treesBelow, treesOf } from '../apollo/index.js';
import type { ErrorTrees, References } from '../apollo/index.js';
import { isContainer, isJsonObject, type JsonObject } from '../data/json.js';
import type { Path } from '../data/path.js';
import type { Deferral, FlatField } from '../operation/flatten-operation.js';
import { ErrorReport, type Steps } from './error-report.js';
import type { ObjectShape, SelectedField, Selection, Shape } from './selection.js';

/** A selection on one object: the root, or an object that a deferred fragment is on. */
export interface Target {
  readonly selection: Selection;
  readonly type: GraphQLCompositeType;
  readonly steps: Steps;
}

export interface DeferredTarget extends Target {
  readonly deferral: Deferral;
  readonly path: Path;
}

export interface Shaped {
  /** Null if a null propagated all the way to the target. */
  readonly data: JsonObject | null;
  readonly errors: readonly GraphQLFormattedError[];
  /** The deferred fragments met in `data`, which are still to be sent. */
  readonly deferred: readonly DeferredTarget[];
}

export interface ShapeOptions {
  readonly schema: GraphQLSchema;
  readonly references: References;
  readonly introspect: (nodes: readonly FlatField[]) => unknown;
}

interface Walk extends ShapeOptions {
  readonly report: ErrorReport;
  readonly deferred: DeferredTarget[];
}

const NO_TREES: ErrorTrees = [];

/**
 * Picks what the client selected out of what was fetched, propagates nulls, and reports the errors
 * that it meets on the way, as graphql-js does while it executes.
 *
 * `executeQueryPlan` can do this for a whole operation, but it cannot stop a null at the edge of a
 * deferred fragment, and it drops its account of the nulls whenever there is any other error.
 */
export function shapeResponse(
  target: Target,
  fetched: JsonObject,
  { schema, references, introspect }: ShapeOptions,
): Shaped {
  const report = new ErrorReport(target.steps);
  const walk: Walk = { schema, references, introspect, report, deferred: [] };
  const [object, trees] = findTarget(target, fetched);
  // Behind an @interfaceObject, only a deferred fetch may have brought the object's own type.
  const type = (isAbstractType(target.type) && typeOf(walk, object, target.type)) || target.type;
  const data = shapeObject(walk, target.selection, type, object, trees);
  return { data, errors: report.list(data), deferred: data === null ? [] : walk.deferred };
}

/** A deferred fetch may start above its target, and an error beside the target may have nulled it. */
function findTarget({ steps }: Target, fetched: JsonObject): [JsonObject, ErrorTrees] {
  let value: unknown = fetched;
  let trees = NO_TREES;
  for (const step of steps) {
    const key = typeof step === 'number' ? step : step.fetchKey;
    trees = treesBelow(isContainer(value) ? treesOf(value, trees) : trees, key);
    value = isContainer(value) ? value[key] : undefined;
    const [nearest] = errorsWithin(trees);
    if (nearest) trees = [...trees, { loss: () => nearest.error }];
  }
  return [isJsonObject(value) ? value : {}, trees];
}

function shapeObject(
  walk: Walk,
  selection: Selection,
  type: GraphQLCompositeType,
  fetched: JsonObject,
  above: ErrorTrees,
): JsonObject | null {
  const { fields, deferred, typename, hasInheritedKey } = selection.on(type);
  const trees = treesOf(fetched, above);
  const data = (hasInheritedKey ? Object.create(null) : {}) as JsonObject;
  let missing: SelectedField[] | undefined;
  for (const field of fields) {
    const { fetchKey, shape } = field;
    const found = shape.kind === 'typename' ? typename : fetched[fetchKey];
    walk.report.steps.push(field);
    const value = shapeValue(walk, field, shape, found, treesBelow(trees, fetchKey));
    walk.report.steps.pop();
    if (value === undefined) (missing ??= []).push(field);
    else if (value === null && shape.isRequired) return null;
    data[field.key] = value ?? null;
  }
  // Last, since a subgraph drops a whole entity for one required field, whose error says it all.
  if (missing && (isDangling(walk, missing, trees) || !walk.report.addMissing(missing, trees))) {
    return null;
  }

  for (const fragment of deferred) {
    const { steps, path } = walk.report;
    walk.deferred.push({ ...fragment, type, steps: [...steps], path });
  }
  return data;
}

/** A reference to an entity that is gone is null with no error, as it would be on one server. */
function isDangling(
  { references, report }: Walk,
  missing: readonly SelectedField[],
  trees: ErrorTrees,
): boolean {
  const proofs = report.isBelowRoot && references.get(report.field?.coordinate ?? '');
  return missing.some(
    ({ coordinate, fetchKey }) =>
      proofs && proofs.has(coordinate) && !findLoss(treesBelow(trees, fetchKey)),
  );
}

/** Gives undefined for a field that no fetch brought, and that has no error of its own. */
function shapeValue(
  walk: Walk,
  field: SelectedField,
  shape: Shape,
  value: unknown,
  trees: ErrorTrees,
): unknown {
  if (shape.kind === 'introspection') return walk.introspect(shape.nodes);
  if (shape.kind === 'refused') return walk.report.add(shape.error);
  if (shape.kind === 'typename') return value;
  if (trees.length > 0) {
    const isEnd = value === undefined || value === null || shape.kind === 'leaf';
    if (walk.report.addFetched(trees, isEnd) && value == null) return null;
  }
  if (value === undefined) return undefined;
  if (value === null) return shape.isRequired ? walk.report.addInvalid(field) : null;
  if (shape.kind === 'leaf') return shape.read(value) ?? walk.report.addInvalid(field);

  const deferredBefore = walk.deferred.length;
  const shaped =
    shape.kind === 'list'
      ? shapeList(walk, field, shape.item, value, trees)
      : shapeComposite(walk, field, shape, value, trees);
  // Nothing is delivered later below a null.
  if (shaped === null) walk.deferred.length = deferredBefore;
  return shaped;
}

function shapeList(
  walk: Walk,
  field: SelectedField,
  item: Shape,
  values: unknown,
  trees: ErrorTrees,
): unknown[] | null {
  if (!Array.isArray(values)) return walk.report.addInvalid(field);
  const list: unknown[] = [];
  for (let index = 0; index < values.length; index++) {
    walk.report.steps.push(index);
    const value = shapeValue(walk, field, item, values[index], treesBelow(trees, index));
    walk.report.steps.pop();
    if (value === null && item.isRequired) return null;
    list.push(value);
  }
  return list;
}

function shapeComposite(
  walk: Walk,
  field: SelectedField,
  shape: ObjectShape,
  value: unknown,
  trees: ErrorTrees,
): JsonObject | null {
  if (!isJsonObject(value)) return walk.report.addInvalid(field);
  const type = shape.isAbstract ? typeOf(walk, value, shape.type) : shape.type;
  if (type === undefined) return walk.report.addInvalid(field);
  return shapeObject(walk, shape.selection, type, value, trees);
}

/** Undefined for a type that is @inaccessible, or that the field cannot have. */
function typeOf(
  { schema }: Walk,
  { __typename: name }: JsonObject,
  declared: GraphQLCompositeType,
): GraphQLCompositeType | undefined {
  const type = typeof name === 'string' ? schema.getType(name) : declared;
  return isCompositeType(type) && isTypeSubTypeOf(schema, type, declared) ? type : undefined;
}
