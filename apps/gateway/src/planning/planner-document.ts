import {
  Kind,
  type DirectiveNode,
  type DocumentNode,
  type FieldNode,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';
import type {
  Deferral,
  FlatField,
  FlatFragment,
  FlatOperation,
  FlatSelectionSet,
} from './flatten-operation.js';

const typename: FieldNode = { kind: Kind.FIELD, name: { kind: Kind.NAME, value: '__typename' } };

/**
 * Gives the part of an operation that subgraphs must answer, or nothing if there is none.
 * Without `defersFetches`, the first stage fetches for the deferred fragments too.
 */
export function toPlannerDocument(
  operation: FlatOperation,
  { defersFetches }: { defersFetches: boolean },
): DocumentNode | undefined {
  function selectFetched({ selections }: FlatSelectionSet, isRoot: boolean): SelectionNode[] {
    return selections.flatMap((selection) =>
      selection.kind === Kind.FIELD
        ? selectField(selection, isRoot)
        : selectFragment(selection, isRoot),
    );
  }

  function selectField(field: FlatField, isRoot: boolean): SelectionNode[] {
    // The gateway answers introspection itself, and needs only the type of an object below the root.
    if (field.name.value.startsWith('__')) return isRoot ? [] : [typename];
    if (field.selectionSet === undefined) return [field];
    // Even with every subfield skipped, the client learns whether the object exists.
    const selections = selectFetched(field.selectionSet, false);
    const selectionSet = toSelectionSet(selections.length > 0 ? selections : [typename]);
    return [{ ...field, selectionSet }];
  }

  function selectFragment(flat: FlatFragment, isRoot: boolean): SelectionNode[] {
    const { deferral, ...fragment } = flat;
    const selections = selectFetched(fragment.selectionSet, isRoot);
    if (selections.length === 0) return [];
    const inner = deferral && defersFetches ? [toDeferred(deferral, selections)] : selections;
    return [{ ...fragment, selectionSet: toSelectionSet(inner) }];
  }

  const selections = selectFetched(operation.selectionSet, true);
  if (selections.length === 0) return undefined;
  // Without its name, the same fetch from two operations is the same text, and can be merged.
  const definition = { ...operation, name: undefined, selectionSet: toSelectionSet(selections) };
  return { kind: Kind.DOCUMENT, definitions: [definition] };
}

function toSelectionSet(selections: readonly SelectionNode[]): SelectionSetNode {
  return { kind: Kind.SELECTION_SET, selections };
}

/** It has no type condition, so that the stage before learns which objects it applies to. */
function toDeferred({ id }: Deferral, selections: readonly SelectionNode[]): SelectionNode {
  const directive: DirectiveNode = {
    kind: Kind.DIRECTIVE,
    name: { kind: Kind.NAME, value: 'defer' },
    arguments: [
      {
        kind: Kind.ARGUMENT,
        name: { kind: Kind.NAME, value: 'label' },
        value: { kind: Kind.STRING, value: id },
      },
    ],
  };
  const selectionSet = toSelectionSet(selections);
  return { kind: Kind.INLINE_FRAGMENT, directives: [directive], selectionSet };
}
