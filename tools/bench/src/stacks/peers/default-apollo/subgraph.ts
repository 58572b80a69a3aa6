import { readFileSync } from 'node:fs';
import type { IncomingHttpHeaders } from 'node:http';
import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { GraphQLScalarType, parse } from 'graphql';
import { jwtVerify } from 'jose';
import pg from 'pg';
import { HOST, type PeerSettings, SHOP_HEADER } from '../settings.js';

export type Query = <Row>(text: string, values: unknown[]) => Promise<Row[]>;

/** A pool like Pannier's: ten connections, prepared statements and no JIT. */
export function openPool({ databaseUrl }: PeerSettings, schema: string): Query {
  pg.types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString: databaseUrl,
    max: 10,
    idleTimeoutMillis: 0,
    options: `-c search_path=${schema} -c jit=off`,
  });
  const names = new Map<string, string>();

  return async <Row>(text: string, values: unknown[]) => {
    if (!names.has(text)) names.set(text, `statement${names.size}`);
    return (await pool.query({ name: names.get(text), text, values })).rows as Row[];
  };
}

export function inOrderOf<Row extends { id: string }>(
  ids: readonly string[],
  rows: Row[],
): (Row | null)[] {
  const byId = new Map(rows.map((row) => [row.id, row]));
  return ids.map((id) => byId.get(id) ?? null);
}

/** It takes the header's word, where Pannier asks whether the shop exists and is open. */
export function shopOf({ headers }: { headers: IncomingHttpHeaders }): string {
  return String(headers[SHOP_HEADER] ?? 'default');
}

const BigDecimal = new GraphQLScalarType({
  name: 'BigDecimal',
  serialize: (cents) => (cents as number) / 100,
});

/** Serves Pannier's own schema, with resolvers for the fields that the workloads use. */
export async function serveSubgraph(
  { port, schemaFile, jwtSecret }: PeerSettings,
  resolvers: object,
  createContext: (shop: string, customer: string | undefined) => object,
): Promise<void> {
  const schema = buildSubgraphSchema({
    typeDefs: parse(readFileSync(schemaFile, 'utf8')),
    resolvers: { ...resolvers, BigDecimal },
  });
  const hmac = { name: 'HMAC', hash: 'SHA-256' };
  const key = await crypto.subtle.importKey('raw', Buffer.from(jwtSecret), hmac, false, ['verify']);

  await startStandaloneServer(new ApolloServer({ schema }), {
    listen: { host: HOST, port },
    async context({ req }) {
      const token = req.headers.authorization?.slice('Bearer '.length);
      return createContext(shopOf(req), token && (await jwtVerify(token, key)).payload.sub);
    },
  });
}
