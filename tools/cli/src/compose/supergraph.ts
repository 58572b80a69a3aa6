import { composeServices } from '@apollo/composition';
import { readTypeDefs } from '@pannier/graphql-server';
import type { DocumentNode, GraphQLError } from 'graphql';

export interface Subgraph {
  name: string;
  /** Where the gateway sends its requests. */
  url: string;
  typeDefs: DocumentNode;
}

const builtInUrls = {
  product: 'http://127.0.0.1:4001/graphql',
  cart: 'http://127.0.0.1:4002/graphql',
};

/**
 * Gives the supergraph's SDL: Pannier's subgraphs and the given ones. One named `product` or `cart`
 * takes the place of Pannier's own. Throws if they do not compose, with every reason.
 */
export function composeSupergraph(subgraphs: readonly Subgraph[] = []): string {
  const builtIn = Object.entries(builtInUrls)
    .filter(([name]) => !subgraphs.some((subgraph) => subgraph.name === name))
    .map(([name, url]) => ({ name, url, typeDefs: readBuiltInTypeDefs(name) }));

  const result = composeServices([...builtIn, ...subgraphs]);
  if (result.errors) throw new Error(describeErrors(result.errors));
  return result.supergraphSdl;
}

/** The build mirrors the workspace, so the path holds in the source and in the package alike. */
function readBuiltInTypeDefs(app: string): DocumentNode {
  return readTypeDefs(new URL(`../../../../apps/${app}/src/`, import.meta.url));
}

function describeErrors(errors: readonly GraphQLError[]): string {
  const reasons = errors.map(({ message }) => `- ${message.replaceAll('\n', '\n  ')}`);
  return ['The subgraphs do not compose:', ...reasons].join('\n');
}
