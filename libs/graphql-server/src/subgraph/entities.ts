import { getDirectiveValues, getNamedType, isLeafType, isUnionType } from 'graphql';
import type {
  GraphQLLeafType,
  GraphQLObjectType,
  GraphQLResolveInfo,
  GraphQLSchema,
} from 'graphql';
import { refuse } from '../errors/refuse.js';
import { isObject } from '../operations/parameters.js';

type Reference = Record<string, unknown>;
type ResolveReference = (
  reference: Reference,
  context: unknown,
  info: GraphQLResolveInfo,
) => unknown;
type TypeNames = Map<unknown, string>;
type ResolveEntity = (...given: [...Parameters<ResolveReference>, TypeNames]) => unknown;

interface EntityArguments {
  representations: unknown[];
}

/**
 * Replaces the `_entities` resolver of `@apollo/subgraph`. That one trusts its representations,
 * and writes `__typename` into the values, which requests share through loaders and caches.
 */
export function resolveEntitiesSafely(schema: GraphQLSchema): void {
  const field = schema.getQueryType()?.getFields()._entities;
  const union = schema.getType('_Entity');
  if (field === undefined || !isUnionType(union)) return;

  // A weak entry for each entity would cost the garbage collector more than the rest of the query.
  const typeNamesByContext = new WeakMap<object, TypeNames>();
  const resolvers = new Map<unknown, ResolveEntity>(
    union.getTypes().map((type) => [type.name, createResolver(schema, type)]),
  );

  union.resolveType = (entity, context: object) => typeNamesByContext.get(context)?.get(entity);
  field.resolve = (_root, { representations }: EntityArguments, context: object, info) => {
    const typeNames = typeNamesByContext.get(context) ?? new Map<unknown, string>();
    typeNamesByContext.set(context, typeNames);
    return representations.map((reference) => {
      try {
        const resolve = isObject(reference) && resolvers.get(reference.__typename);
        if (resolve) return resolve(reference, context, info, typeNames);
        throw refuse(
          'BAD_USER_INPUT',
          'A representation should have the "__typename" of an entity.',
        );
      } catch (error) {
        // An error in a list fails its own item alone.
        return error;
      }
    });
  };
}

function createResolver(schema: GraphQLSchema, type: GraphQLObjectType): ResolveEntity {
  const { apollo } = type.extensions as {
    apollo?: { subgraph?: { resolveReference?: ResolveReference } };
  };
  const resolve: ResolveReference =
    apollo?.subgraph?.resolveReference ?? ((reference) => reference);
  const keyFields = findKeyFields(schema, type);

  return function resolveEntity(sent, context, info, typeNames) {
    function remember(entity: unknown): unknown {
      typeNames.set(entity, type.name);
      return entity;
    }
    const reference = { ...sent };
    for (const [name, leaf] of keyFields) reference[name] = coerceKey(type, name, leaf, sent[name]);
    const entity = resolve(reference, context, info);
    return entity instanceof Promise ? entity.then(remember) : remember(entity);
  };
}

/** The plain fields that each of the type's keys has. */
function findKeyFields(
  schema: GraphQLSchema,
  type: GraphQLObjectType,
): [string, GraphQLLeafType][] {
  const keyDirective = schema.getDirective('key');
  const keys = [type.astNode, ...type.extensionASTNodes]
    .flatMap((node) => node?.directives ?? [])
    .map(
      (directive) => keyDirective && getDirectiveValues(keyDirective, { directives: [directive] }),
    )
    .flatMap((key) => (key ? [String(key.fields).split(/\s+/)] : []));

  return Object.values(type.getFields()).flatMap(({ name, type: fieldType }) => {
    const leaf = getNamedType(fieldType);
    const isInEachKey = keys.length > 0 && keys.every((key) => key.includes(name));
    return isInEachKey && isLeafType(leaf) ? [[name, leaf]] : [];
  });
}

function coerceKey(
  type: GraphQLObjectType,
  name: string,
  leaf: GraphQLLeafType,
  value: unknown,
): unknown {
  try {
    return leaf.parseValue(value);
  } catch {
    const message = `A representation of "${type.name}" should have a valid "${name}".`;
    throw refuse('BAD_USER_INPUT', message);
  }
}
