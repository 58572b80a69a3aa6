import {
  baseType,
  isListType,
  isNonNullType,
  isObjectType,
  type ObjectType,
  type Type,
} from '@apollo/federation-internals';

/** By the coordinate of a reference, the fields whose absence shows that it leads nowhere. */
export type References = ReadonlyMap<string, ReadonlySet<string>>;

/**
 * A reference is a nullable field whose subgraph knows only the key of its type, by
 * `@key(resolvable: false)`, and so cannot tell whether the entity still exists. A subgraph that
 * gives the type a non-null field can, since it must answer for each one that does.
 */
export function findReferences(types: readonly ObjectType[]): References {
  const references = types
    .flatMap((type) => type.fields())
    .flatMap(({ coordinate, type }) => {
      const entity = type && mayBeNull(type) && baseType(type);
      if (!entity || !isObjectType(entity) || !isStub(entity)) return [];
      const isBeyondKey = ({ name }: { name: string }): boolean => !entity.field(name);
      const proofs = types
        .filter(({ name }) => name === entity.name)
        .map((known) => known.fields().filter(isBeyondKey))
        .filter((fields) => fields.some((field) => field.type && isNonNullType(field.type)))
        .flatMap((fields) => fields.map((field) => field.coordinate));
      return [[coordinate, new Set(proofs)] as const];
    });
  return new Map(references);
}

function isStub(type: ObjectType): boolean {
  const keys = type.appliedDirectives.filter(({ name }) => /^(federation__)?key$/.test(name));
  return keys.length > 0 && keys.every((key) => key.arguments().resolvable === false);
}

/** Of a list, its items. */
function mayBeNull(type: Type): boolean {
  const inner = isNonNullType(type) ? (type.ofType as Type) : type;
  return isListType(inner) ? mayBeNull(inner.ofType as Type) : inner === type;
}
