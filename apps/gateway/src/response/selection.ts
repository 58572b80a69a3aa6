import {
  Kind,
  isAbstractType,
  isCompositeType,
  isEnumType,
  isListType,
  isNonNullType,
  isTypeSubTypeOf,
  isUnionType,
  type GraphQLCompositeType,
  type GraphQLEnumType,
  type GraphQLOutputType,
  type GraphQLSchema,
} from 'graphql';
import type {
  Deferral,
  FlatField,
  FlatFragment,
  FlatSelectionSet,
} from '../planning/flatten-operation.js';

/** What a value must look like. Worked out once, so that no request has to ask the schema. */
export type Shape = { readonly isRequired: boolean } & (
  | { readonly kind: 'scalar' }
  | { readonly kind: 'typename' }
  | { readonly kind: 'enum'; readonly type: GraphQLEnumType }
  | { readonly kind: 'list'; readonly item: Shape }
  | { readonly kind: 'introspection'; readonly nodes: readonly FlatField[] }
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
  readonly #selectionSets: readonly FlatSelectionSet[];
  readonly #byType = new Map<GraphQLCompositeType, Selected>();

  constructor(schema: GraphQLSchema, selectionSets: readonly FlatSelectionSet[]) {
    this.#schema = schema;
    this.#selectionSets = selectionSets;
  }

  on(type: GraphQLCompositeType): Selected {
    let selected = this.#byType.get(type);
    if (selected === undefined) {
      selected = select(this.#schema, type, this.#selectionSets);
      this.#byType.set(type, selected);
    }
    return selected;
  }
}

type SameField = [FlatField, ...FlatField[]];

function select(
  schema: GraphQLSchema,
  type: GraphQLCompositeType,
  selectionSets: readonly FlatSelectionSet[],
): Selected {
  const nodesByKey = new Map<string, SameField>();
  const deferred: SelectedFragment[] = [];

  function collect({ selections }: FlatSelectionSet): void {
    for (const node of selections) {
      if (node.kind === Kind.FIELD) addField(node);
      else if (appliesTo(schema, node, type)) addFragment(node);
    }
  }

  function addField(node: FlatField): void {
    const key = (node.alias ?? node.name).value;
    const nodes = nodesByKey.get(key);
    if (nodes) nodes.push(node);
    else nodesByKey.set(key, [node]);
  }

  function addFragment({ deferral, selectionSet }: FlatFragment): void {
    if (deferral) deferred.push({ deferral, selection: new Selection(schema, [selectionSet]) });
    else collect(selectionSet);
  }

  selectionSets.forEach(collect);
  const fields = [...nodesByKey].map(([key, nodes]) => ({
    key,
    coordinate: `${type.name}.${nodes[0].name.value}`,
    shape: shapeOfField(schema, type, nodes),
  }));
  return {
    fields,
    deferred,
    typename: isAbstractType(type) ? undefined : type.name,
    hasInheritedKey: fields.some(({ key }) => key in Object.prototype),
  };
}

function appliesTo(
  schema: GraphQLSchema,
  { typeCondition }: FlatFragment,
  type: GraphQLCompositeType,
): boolean {
  if (typeCondition === undefined) return true;
  const condition = schema.getType(typeCondition.name.value);
  return condition !== undefined && isTypeSubTypeOf(schema, type, condition);
}

function shapeOfField(
  schema: GraphQLSchema,
  parent: GraphQLCompositeType,
  nodes: SameField,
): Shape {
  const name = nodes[0].name.value;
  if (name === '__typename') return { kind: 'typename', isRequired: true };
  if (name.startsWith('__')) return { kind: 'introspection', isRequired: false, nodes };
  const field = isUnionType(parent) ? undefined : parent.getFields()[name];
  if (field === undefined) throw new Error(`The type "${parent.name}" has no field "${name}".`);
  return shapeOfType(schema, field.type, nodes);
}

function shapeOfType(schema: GraphQLSchema, wrapped: GraphQLOutputType, nodes: SameField): Shape {
  const isRequired = isNonNullType(wrapped);
  const type = isRequired ? wrapped.ofType : wrapped;
  if (isListType(type)) {
    return { kind: 'list', isRequired, item: shapeOfType(schema, type.ofType, nodes) };
  }
  if (isEnumType(type)) return { kind: 'enum', isRequired, type };
  if (!isCompositeType(type)) return { kind: 'scalar', isRequired };
  const selection = new Selection(
    schema,
    nodes.flatMap((node) => node.selectionSet ?? []),
  );
  return { kind: 'object', isRequired, type, isAbstract: isAbstractType(type), selection };
}
