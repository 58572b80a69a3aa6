import { Kind } from 'graphql';
import type { FieldNode, GraphQLResolveInfo, SelectionSetNode } from 'graphql';

type Info = Pick<GraphQLResolveInfo, 'fieldNodes' | 'fragments'>;

/** A compiled operation hands a resolver the same `fieldNodes` on every run. */
const known = new WeakMap<readonly FieldNode[], Map<string, ReadonlySet<string>>>();

/**
 * The names of the fields selected under a resolver's field, or under dotted paths below it, such
 * as `'edges.node'`. A field counts even when `@skip` or `@include` may leave it out.
 */
export function selectedFields(info: Info, ...paths: string[]): ReadonlySet<string> {
  return remember(info, paths.join(), () =>
    (paths.length === 0 ? [''] : paths).flatMap((path) => findBelow(info, path)),
  );
}

/** The same in `__resolveReference`, where the selections of several types lie side by side. */
export function selectedEntityFields(info: Info, typeName: string): ReadonlySet<string> {
  return remember(info, `on ${typeName}`, () => findChildren(info, info.fieldNodes, typeName));
}

function remember(info: Info, key: string, find: () => FieldNode[]): ReadonlySet<string> {
  let byKey = known.get(info.fieldNodes);
  if (byKey === undefined)
    known.set(info.fieldNodes, (byKey = new Map<string, ReadonlySet<string>>()));
  let names = byKey.get(key);
  if (names === undefined) byKey.set(key, (names = new Set(find().map(({ name }) => name.value))));
  return names;
}

function findBelow(info: Info, path: string): FieldNode[] {
  let fields = findChildren(info, info.fieldNodes);
  for (const step of path === '' ? [] : path.split('.')) {
    const parents = fields.filter(({ name }) => name.value === step);
    fields = findChildren(info, parents);
  }
  return fields;
}

function findChildren(info: Info, parents: readonly FieldNode[], typeName?: string): FieldNode[] {
  function collect(set: SelectionSetNode | undefined): FieldNode[] {
    return (set?.selections ?? []).flatMap((selection) => {
      if (selection.kind === Kind.FIELD) return [selection];
      const isInline = selection.kind === Kind.INLINE_FRAGMENT;
      const fragment = isInline ? selection : info.fragments[selection.name.value];
      const condition = fragment?.typeCondition?.name.value ?? '_Entity';
      const applies = typeName === undefined || condition === typeName || condition === '_Entity';
      return applies ? collect(fragment?.selectionSet) : [];
    });
  }
  return parents.flatMap(({ selectionSet }) => collect(selectionSet));
}
