import { isExecutableDefinitionNode, Kind } from 'graphql';
import type { DocumentNode, FieldNode, SelectionSetNode, ValueNode } from 'graphql';
import { refuse } from '../errors/refuse.js';
import type { Fragments } from './parse-document.js';

const MAX_COMPARISONS = 100_000;
/** What the other rules spend on a selection, in comparisons. */
const SELECTION_WORK = 4;
const CHARACTERS_PER_COMPARISON = 100;

/** The selections that land on one place of the response. */
class Place {
  count = 0;
  weight = 0;
  readonly children = new Map<string, Place>();
}

/**
 * graphql-js compares each pair of fields that share a response key and each pair of fragments,
 * once for every fragment around them, and prints their arguments to do so. This refuses a document
 * for which that would take long. It stops at the limit, so it is quick whatever the document.
 */
export function checkValidationWork(document: DocumentNode, fragments: Fragments): void {
  const walked = new Set<SelectionSetNode>();
  let comparisons = 0;

  function land(parent: Place, key: string, weight: number): Place {
    const place = parent.children.get(key) ?? new Place();
    parent.children.set(key, place);
    comparisons += SELECTION_WORK + (place.weight + place.count * weight) / 2;
    place.count += 1;
    place.weight += weight;
    if (comparisons <= MAX_COMPARISONS) return place;
    throw refuse(
      'QUERY_TOO_COMPLEX',
      `The document repeats its fields or fragments so often that validating it would pass the limit of ${MAX_COMPARISONS} comparisons.`,
      { limit: MAX_COMPARISONS },
    );
  }

  function walk(set: SelectionSetNode, place: Place, rounds: number): void {
    walked.add(set);
    for (const selection of set.selections) {
      if (selection.kind === Kind.FIELD) {
        const key = (selection.alias ?? selection.name).value;
        const weight = weighArguments(selection);
        comparisons += weight;
        const child = land(place, key, rounds * (1 + weight));
        if (selection.selectionSet) walk(selection.selectionSet, child, rounds);
      } else {
        land(place, '...', rounds);
        const isInline = selection.kind === Kind.INLINE_FRAGMENT;
        const fragment = isInline ? selection : fragments[selection.name.value];
        if (fragment) walk(fragment.selectionSet, place, rounds + 1);
      }
    }
  }

  for (const { selectionSet } of document.definitions.filter(isExecutableDefinitionNode)) {
    if (!walked.has(selectionSet)) walk(selectionSet, new Place(), 1);
  }
}

function weighArguments(field: FieldNode): number {
  return (field.arguments ?? []).reduce((sum, { value }) => sum + 4 + weighValue(value), 0);
}

function weighValue(value: ValueNode): number {
  switch (value.kind) {
    case Kind.LIST:
      return value.values.reduce((sum, item) => sum + weighValue(item), 1);
    case Kind.OBJECT:
      return value.fields.reduce((sum, field) => sum + 2 + weighValue(field.value), 1);
    case Kind.STRING:
      return 1 + value.value.length / CHARACTERS_PER_COMPARISON;
    default:
      return 1;
  }
}
