import type { FastifyInstance } from 'fastify';
import type { DocumentNode } from 'graphql';
import type { Endpoint } from '../operations/endpoint.js';
import type { Caller } from '../service/caller.js';
import { subgraphPolicy } from '../transports/policy.js';
import { serveGraphQL } from '../transports/serve-graphql.js';
import { convertAmounts } from './amounts.js';
import type { CompileOptions } from './compile-operation.js';
import { resolveEntitiesSafely } from './entities.js';

export interface SubgraphOptions<Context extends { caller: Caller }> extends CompileOptions {
  readonly typeDefs: DocumentNode;
  /** Resolvers and scalars by type name. Several maps are merged, field by field. */
  readonly resolvers: object | readonly object[];
  /** Called for each request, and again for each event of a subscription. */
  readonly createContext: (caller: Caller) => Context;
  /** What GraphiQL opens on. */
  readonly exampleQuery: string;
}

/** Above the public limit, since a gateway writes fragments out and adds keys. */
const MAX_TOKENS = 30_000;

/** Serves a Federation 2 subgraph on /graphql. */
export async function serveSubgraph<Context extends { caller: Caller }>(
  app: FastifyInstance,
  { typeDefs, resolvers, createContext, exampleQuery, ...compiling }: SubgraphOptions<Context>,
): Promise<Endpoint> {
  // These are slow to load, and neither the gateway nor a command needs them.
  const { buildSubgraphSchema } = await import('@apollo/subgraph');
  const { createResolverEngine } = await import('./resolver-engine.js');
  const noTypeDefs = { ...typeDefs, definitions: [] };
  const schema = buildSubgraphSchema([
    { typeDefs },
    ...[resolvers].flat().map((map) => ({ typeDefs: noTypeDefs, resolvers: map as never })),
  ]);
  resolveEntitiesSafely(schema);
  convertAmounts(schema);
  return serveGraphQL(app, {
    engine: createResolverEngine(schema, createContext, compiling),
    policy: subgraphPolicy,
    maxTokens: MAX_TOKENS,
    exampleQuery,
  });
}
