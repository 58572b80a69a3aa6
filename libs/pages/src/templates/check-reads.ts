import { type FieldNode, Kind, type SelectionSetNode } from 'graphql';
import type { Variable } from 'liquidjs';
import type { Fragments, PageQuery } from './page-query.js';
import { type Template, TemplateError } from './template.js';

const LIST_PROPERTIES = new Set(['first', 'last', 'size']);

/** Liquid prints nothing for a name that is misspelt or was not selected. This refuses it. */
export function checkReads(page: Template, query: PageQuery | undefined, sharedName: string): void {
  const globals = new Set<unknown>([sharedName, 'request', 'form', 'errors']);
  for (const read of page.reads) {
    if (globals.has(read.segments[0]) || (query && isSelected(read, query))) continue;
    const reason = `It reads "${read.toString()}", which its query does not select.`;
    throw new TemplateError(page.path, reason, read.location.row);
  }
}

function isSelected({ segments }: Variable, { operation, fragments }: PageQuery): boolean {
  let selections = [operation.selectionSet];
  for (const segment of segments) {
    // What a computed key or the inside of a scalar holds is known only at run time.
    if (typeof segment === 'object' || selections.length === 0) return true;
    if (typeof segment === 'number') continue;

    const fields = selections
      .flatMap((selection) => listFields(selection, fragments))
      .filter(({ alias, name }) => (alias ?? name).value === segment);
    if (fields.length > 0) selections = fields.flatMap(({ selectionSet }) => selectionSet ?? []);
    else if (!LIST_PROPERTIES.has(segment)) return false;
  }
  return true;
}

function listFields({ selections }: SelectionSetNode, fragments: Fragments): FieldNode[] {
  return selections.flatMap((selection) => {
    if (selection.kind === Kind.FIELD) return [selection];
    const fragment =
      selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments.get(selection.name.value);
    return fragment ? listFields(fragment.selectionSet, fragments) : [];
  });
}
