import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { parse } from 'graphql';
import { createHandler } from 'graphql-http/lib/use/http';
import { createContext, resolvers } from './resolvers.js';

const typeDefs = parse(readFileSync(new URL('../schema.graphql', import.meta.url), 'utf8'));
const handle = createHandler({
  schema: buildSubgraphSchema([{ typeDefs, resolvers }]),
  // The gateway names the shop of each request.
  context: ({ raw }) => createContext(String(raw.headers['x-pannier-shop'] ?? 'default')),
});

const port = Number(process.env.PORT ?? 4003);
createServer(handle).listen(port, '127.0.0.1', () =>
  console.log(`Reviews are served at http://127.0.0.1:${port}/graphql`),
);
