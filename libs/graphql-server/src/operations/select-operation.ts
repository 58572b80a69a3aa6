import { getOperationAST, Kind } from 'graphql';
import type {
  DocumentNode,
  FragmentDefinitionNode,
  OperationDefinitionNode,
  SelectionSetNode,
} from 'graphql';
import { refuse } from '../errors/refuse.js';
import type { Operation } from './engine.js';
import { indexFragments, type Fragments } from './parse-document.js';

/** Picks one operation out of a document that has no cycle of fragments, in linear time. */
export function selectOperation(
  whole: DocumentNode,
  fragments: Fragments,
  operationName: string | undefined,
): Operation {
  const definition = findDefinition(whole, operationName);
  const sizes = new Map<FragmentDefinitionNode, number>();

  function sizeOfSet(set: SelectionSetNode | undefined): number {
    let size = 0;
    for (const selection of set?.selections ?? []) {
      const isSpread = selection.kind === Kind.FRAGMENT_SPREAD;
      size +=
        1 + (isSpread ? sizeOfFragment(selection.name.value) : sizeOfSet(selection.selectionSet));
    }
    return size;
  }

  function sizeOfFragment(name: string): number {
    const fragment = fragments[name];
    if (fragment === undefined) return 0;
    const size = sizes.get(fragment) ?? sizeOfSet(fragment.selectionSet);
    sizes.set(fragment, size);
    return size;
  }

  const size = sizeOfSet(definition.selectionSet);
  const document = { kind: Kind.DOCUMENT, definitions: [definition, ...sizes.keys()] } as const;
  return { document, definition, fragments: indexFragments(document), size };
}

function findDefinition(document: DocumentNode, name: string | undefined): OperationDefinitionNode {
  const definition = getOperationAST(document, name);
  if (definition) return definition;
  if (name !== undefined) {
    throw refuse('BAD_USER_INPUT', `The document has no operation named "${name}".`);
  }
  throw document.definitions.some(({ kind }) => kind === Kind.OPERATION_DEFINITION)
    ? refuse('BAD_USER_INPUT', 'The document has several operations. Name one in "operationName".')
    : refuse('GRAPHQL_VALIDATION_FAILED', 'The document has no operation.');
}
