import {
  isAbstractType,
  isCompositeType,
  type GraphQLCompositeType,
  type GraphQLSchema,
} from 'graphql';
import type { Deferral, FlatField } from '../planning/flatten-operation.js';
import { isJsonObject, type JsonObject } from './json.js';
import { valueAt, type Path } from './path.js';
import type { ObjectShape, SelectedField, Selection, Shape } from './selection.js';

/** A selection on one object: the root, or an object that a deferred fragment is on. */
export interface Target {
  readonly selection: Selection;
  readonly type: GraphQLCompositeType;
  readonly path: Path;
}

export interface DeferredTarget extends Target {
  readonly deferral: Deferral;
}

/** A place where the subgraphs gave no value, or none that the schema allows. */
export interface Gap {
  readonly path: Path;
  readonly coordinate: string;
  /**
   * Missing: no fetch brought the field. Omitted: the same, but it may be null.
   * Invalid: a fetch brought a value that does not fit.
   */
  readonly reason: 'missing' | 'omitted' | 'invalid';
}

export interface Shaped {
  /** Null if a null propagated all the way to the target. */
  readonly data: JsonObject | null;
  readonly gaps: readonly Gap[];
  /** The deferred fragments met in `data`, which are still to be sent. */
  readonly deferred: readonly DeferredTarget[];
}

export interface ShapeOptions {
  readonly schema: GraphQLSchema;
  readonly introspect: (nodes: readonly FlatField[]) => unknown;
}

interface Walk extends ShapeOptions {
  readonly path: (string | number)[];
  readonly gaps: Gap[];
  readonly deferred: DeferredTarget[];
}

/**
 * Picks what the client selected out of what was fetched, and propagates nulls.
 *
 * `executeQueryPlan` can do this for a whole operation, but it cannot stop a null at the edge of a
 * deferred fragment, and it drops its account of the nulls whenever there is any other error.
 */
export function shapeResponse(
  target: Target,
  fetched: JsonObject,
  { schema, introspect }: ShapeOptions,
): Shaped {
  const walk: Walk = { schema, introspect, path: [...target.path], gaps: [], deferred: [] };
  const found = valueAt(fetched, target.path);
  const object = isJsonObject(found) ? found : {};
  // Behind an @interfaceObject, only a deferred fetch may have brought the object's own type.
  const type = (isAbstractType(target.type) && typeOf(walk, object, target.type)) || target.type;
  const data = shapeObject(walk, target.selection, type, object);
  return { data, gaps: walk.gaps, deferred: data === null ? [] : walk.deferred };
}

function shapeObject(
  walk: Walk,
  selection: Selection,
  type: GraphQLCompositeType,
  fetched: JsonObject,
): JsonObject | null {
  const { fields, deferred, typename, hasInheritedKey } = selection.on(type);
  const data = (hasInheritedKey ? Object.create(null) : {}) as JsonObject;
  for (const field of fields) {
    const { key, shape } = field;
    const found = hasInheritedKey && !Object.hasOwn(fetched, key) ? undefined : fetched[key];
    walk.path.push(key);
    const value = shapeValue(walk, field, shape, shape.kind === 'typename' ? typename : found);
    walk.path.pop();
    if (value === null && shape.isRequired) return null;
    data[key] = value;
  }
  for (const fragment of deferred) {
    walk.deferred.push({ ...fragment, type, path: [...walk.path] });
  }
  return data;
}

function shapeValue(walk: Walk, field: SelectedField, shape: Shape, value: unknown): unknown {
  if (shape.kind === 'introspection') return walk.introspect(shape.nodes);
  if (value === undefined || value === null) {
    if (value === undefined)
      return reportGap(walk, field, shape.isRequired ? 'missing' : 'omitted');
    return shape.isRequired ? reportGap(walk, field, 'invalid') : null;
  }
  if (shape.kind === 'scalar' || shape.kind === 'typename') return value;
  if (shape.kind === 'enum') {
    // A subgraph may know values that are @inaccessible.
    const isPublic = typeof value === 'string' && shape.type.getValue(value) !== undefined;
    return isPublic ? value : reportGap(walk, field, 'invalid');
  }

  const deferredBefore = walk.deferred.length;
  const shaped =
    shape.kind === 'list'
      ? shapeList(walk, field, shape.item, value)
      : shapeComposite(walk, field, shape, value);
  // Nothing is delivered later below a null.
  if (shaped === null) walk.deferred.length = deferredBefore;
  return shaped;
}

function shapeList(
  walk: Walk,
  field: SelectedField,
  item: Shape,
  values: unknown,
): unknown[] | null {
  if (!Array.isArray(values)) return reportGap(walk, field, 'invalid');
  const list: unknown[] = [];
  for (let index = 0; index < values.length; index++) {
    walk.path.push(index);
    const value = shapeValue(walk, field, item, values[index]);
    walk.path.pop();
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
): JsonObject | null {
  if (!isJsonObject(value)) return reportGap(walk, field, 'invalid');
  const type = shape.isAbstract ? typeOf(walk, value, shape.type) : shape.type;
  if (type === undefined) return reportGap(walk, field, 'invalid');
  return shapeObject(walk, shape.selection, type, value);
}

/** Undefined for a type that is @inaccessible. */
function typeOf(
  { schema }: Walk,
  { __typename: name }: JsonObject,
  declared: GraphQLCompositeType,
): GraphQLCompositeType | undefined {
  const type = typeof name === 'string' ? schema.getType(name) : declared;
  return isCompositeType(type) ? type : undefined;
}

function reportGap(walk: Walk, { coordinate }: SelectedField, reason: Gap['reason']): null {
  walk.gaps.push({ path: [...walk.path], coordinate, reason });
  return null;
}
