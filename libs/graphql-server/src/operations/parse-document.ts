import { GraphQLError, Kind, parse } from 'graphql';
import type { DocumentNode, FragmentDefinitionNode } from 'graphql';
import { refuse, withCode } from '../errors/refuse.js';

export type Fragments = Readonly<Record<string, FragmentDefinitionNode>>;

/** graphql-js scans the text once for each location of each error, so a long text gets none. */
const MAX_LOCATED_LENGTH = 10_000;

export function parseDocument(query: string, maxTokens: number): DocumentNode {
  try {
    return parse(query, { maxTokens, noLocation: query.length > MAX_LOCATED_LENGTH });
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    if (!error.message.endsWith('Parsing aborted.')) throw withCode('GRAPHQL_PARSE_FAILED', error);
    throw refuse(
      'QUERY_TOO_COMPLEX',
      `The document has more tokens than the limit of ${maxTokens}.`,
      {
        limit: maxTokens,
      },
    );
  }
}

export function indexFragments({ definitions }: DocumentNode): Fragments {
  // A fragment may be called `constructor`.
  const fragments = Object.create(null) as Record<string, FragmentDefinitionNode>;
  for (const definition of definitions) {
    if (definition.kind === Kind.FRAGMENT_DEFINITION) fragments[definition.name.value] = definition;
  }
  return fragments;
}
