import { composeServices } from '@apollo/composition';
import { readTypeDefs } from '@pannier/graphql-server';
import type { DocumentNode, GraphQLError } from 'graphql';

import { appFolder } from '../services/app-folder.js';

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
export async function composeSupergraph(subgraphs: readonly Subgraph[] = []): Promise<string> {
  const builtIn = await Promise.all(
    Object.entries(builtInUrls)
      .filter(([name]) => !subgraphs.some((subgraph) => subgraph.name === name))
      .map(async ([name, url]) => ({ name, url, typeDefs: await readBuiltInSchema(name) })),
  );

  const result = composeServices([...builtIn, ...subgraphs]);
  if (result.errors) throw new Error(describeErrors(result.errors));
  return result.supergraphSdl;
}

export function isBuiltIn(name: string): boolean {
  return Object.hasOwn(builtInUrls, name);
}

export function readBuiltInSchema(name: string): Promise<DocumentNode> {
  return readTypeDefs(appFolder(name));
}

function describeErrors(errors: readonly GraphQLError[]): string {
  const reasons = errors.map(({ message }) => `- ${message.replaceAll('\n', '\n  ')}`);
  return ['The subgraphs do not compose:', ...reasons].join('\n');
}
