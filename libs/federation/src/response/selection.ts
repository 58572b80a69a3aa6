import { isAbstractType, isLeafType, isListType, isNonNullType } from 'graphql';
import type {
  GraphQLCompositeType,
  GraphQLFormattedError,
  GraphQLLeafType,
  GraphQLOutputType,
  GraphQLSchema,
} from 'graphql';
import {
  collectFields,
  needsObjectType,
  typenameField,
  type SameField,
} from '../operation/collect-fields.js';
import { typeOfField, type FetchKeys } from '../operation/fetch-keys.js';
import type { Deferral, FlatField, FlatSelectionSet } from '../operation/flatten-operation.js';
import { leafReaderOf, type ReadLeaf } from './leaf-values.js';

/** What a value must look like. Worked out once, so that no request has to ask the schema. */
export type Shape = { readonly isRequired: boolean } & (
  | { readonly kind: 'leaf'; readonly type: GraphQLLeafType; readonly read: ReadLeaf }
  | { readonly kind: 'list'; readonly item: Shape }
  | { readonly kind: 'typename' }
  | { readonly kind: 'introspection'; readonly nodes: readonly FlatField[] }
  | { readonly kind: 'refused'; readonly error: GraphQLFormattedError }
  | ObjectShape
);

export interface ObjectShape {
  readonly kind: 'object';
  readonly type: GraphQLCompositeType;
  readonly isAbstract: boolean;
  readonly selection: Selection;
}

export interface SelectedField {
  /** Its name in the response: the alias, if it has one. */
  readonly key: string;
  /** Its name in what was fetched. */
  readonly fetchKey: string;
  /** The keys of its own fields. */
  readonly keysBelow?: FetchKeys;
  /** Such as `Product.title`. */
  readonly coordinate: string;
  readonly shape: Shape;
}

export interface SelectedFragment {
  readonly deferral: Deferral;
  readonly selection: Selection;
}

export interface Selected {
  readonly fields: readonly SelectedField[];
  readonly deferred: readonly SelectedFragment[];
  /** The type's name, unless it is abstract and so no answer to `__typename`. */
  readonly typename: string | undefined;
  /** True if an alias, such as `__proto__`, means something to an ordinary object. */
  readonly hasInheritedKey: boolean;
}

/** What a client selected at one place in its operation, for each type of object found there. */
export class Selection {
  readonly #schema: GraphQLSchema;
  readonly #keys: FetchKeys;
  readonly #selectionSets: readonly FlatSelectionSet[];
  readonly #byType = new Map<GraphQLCompositeType, Selected>();

  constructor(schema: GraphQLSchema, keys: FetchKeys, selectionSets: readonly FlatSelectionSet[]) {
    this.#schema = schema;
    this.#keys = keys;
    this.#selectionSets = selectionSets;
  }

  on(type: GraphQLCompositeType): Selected {
    let selected = this.#byType.get(type);
    if (selected === undefined) this.#byType.set(type, (selected = this.#select(type)));
    return selected;
  }

  #select(type: GraphQLCompositeType): Selected {
    const deferred: SelectedFragment[] = [];
    const nodesByKey = collectFields(this.#schema, type, this.#selectionSets, (deferral, set) =>
      deferred.push({ deferral, selection: new Selection(this.#schema, this.#keys, [set]) }),
    );
    // Behind an @interfaceObject the type takes a fetch of its own, without which nothing is known.
    if (
      isAbstractType(type) &&
      this.#selectionSets.some((set) => needsObjectType(this.#schema, type, set))
    ) {
      nodesByKey.set('__typename', [typenameField]);
    }
    return {
      fields: [...nodesByKey].map(([key, nodes]) => this.#selectField(type, key, nodes)),
      deferred,
      typename: isAbstractType(type) ? undefined : type.name,
      hasInheritedKey: [...nodesByKey.keys()].some((key) => key in Object.prototype),
    };
  }

  #selectField(parent: GraphQLCompositeType, key: string, nodes: SameField): SelectedField {
    const name = nodes[0].name.value;
    const coordinate = `${parent.name}.${name}`;
    if (name.startsWith('__')) {
      const shape: Shape =
        name === '__typename'
          ? { kind: 'typename', isRequired: true }
          : { kind: 'introspection', isRequired: false, nodes };
      return { key, fetchKey: name, keysBelow: undefined, coordinate, shape };
    }

    const field = this.#keys.get(parent, key);
    const { fetchKey, refusal: error } = field;
    const keysBelow = this.#keys.below(field);
    const selectionSets = nodes.flatMap((node) => node.selectionSet ?? []);
    const type = typeOfField(parent, name);
    const shape: Shape = error
      ? { kind: 'refused', isRequired: isNonNullType(type), error }
      : shapeOf(type, new Selection(this.#schema, keysBelow, selectionSets));
    return { key, fetchKey, keysBelow, coordinate, shape };
  }
}

function shapeOf(wrapped: GraphQLOutputType, selection: Selection): Shape {
  const isRequired = isNonNullType(wrapped);
  const type = isRequired ? wrapped.ofType : wrapped;
  if (isListType(type)) return { kind: 'list', isRequired, item: shapeOf(type.ofType, selection) };
  if (isLeafType(type)) return { kind: 'leaf', isRequired, type, read: leafReaderOf(type) };
  return { kind: 'object', isRequired, type, isAbstract: isAbstractType(type), selection };
}
