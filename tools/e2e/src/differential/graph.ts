import { readFile } from 'node:fs/promises';
import { composeServices } from '@apollo/composition';
import { buildGateway, readGatewaySettings } from '@pannier/gateway';
import {
  createService,
  readSettings,
  serveSubgraph,
  serviceSettings,
} from '@pannier/graphql-server';
import {
  Kind,
  parse,
  print,
  printSchema,
  visit,
  type DocumentNode,
  type GraphQLSchema,
} from 'graphql';
import {
  startSubgraphServer,
  type SubgraphDefinition,
} from '../federation/fixtures/subgraph-server.js';
import { writeSupergraph } from '../federation/fixtures/supergraph-file.js';
import { createClient, type Client } from '../harness/client.js';
import { testEnvironment } from '../harness/environment.js';
import { formulas, read, World, type Thing } from './world.js';

export interface Graph extends Client {
  /** What clients see, without resolvers. */
  readonly schema: GraphQLSchema;
  readonly world: World;
  /** The whole schema on the server of Pannier's subgraphs, which compiles what it is sent again. */
  readonly single: Client;
  close(): Promise<void>;
}

interface Started extends SubgraphDefinition {
  readonly url: string;
  close(): Promise<unknown>;
}

const ANY_PORT = { host: '127.0.0.1', port: 0 };

/** A gateway over four subgraphs: two on Pannier's server, and two on graphql-js alone. */
export async function startGraph(): Promise<Graph> {
  const world = new World();
  const load = async (name: string): Promise<SubgraphDefinition> => {
    const sdl = await readFile(new URL(`subgraphs/${name}.graphql`, import.meta.url), 'utf8');
    return define(name, parse(sdl), world);
  };
  const subgraphs = [
    await startStock(await load('garage')),
    await startStock(await load('ratings')),
    await startOwn(await load('makers')),
    await startOwn(await load('post')),
  ];
  const composed = composeServices(subgraphs);
  if (composed.errors) throw new AggregateError(composed.errors, 'The graph does not compose.');
  const schema = composed.schema.toAPISchema().toGraphQLJSSchema({ includeDefer: true });
  const single = await startOwn(define('single', parse(printSchema(schema)), world));

  const file = await writeSupergraph(composed.supergraphSdl);
  const env = testEnvironment({
    PANNIER_SUPERGRAPH: file.path,
    PANNIER_MAX_COST: '1000000000',
    PANNIER_MAX_ALIASES: '1000',
    PANNIER_MAX_DEPTH: '100',
    PANNIER_MAX_DEFERS: '100',
    PANNIER_MAX_EVENT_LOOP_DELAY_MS: '0',
    PANNIER_LOG_LEVEL: 'error',
  });
  const gateway = await buildGateway(readGatewaySettings(env));
  await file.remove();
  return {
    ...createClient(await gateway.listen(ANY_PORT)),
    schema,
    world,
    single: createClient(new URL(single.url).origin),
    async close() {
      for (const service of [gateway, single, ...subgraphs]) await service.close();
    },
  };
}

async function startOwn(subgraph: SubgraphDefinition): Promise<Started> {
  const settings = readSettings(serviceSettings, testEnvironment({ PANNIER_GRAPHIQL: '0' }));
  const app = await createService({ name: subgraph.name, settings });
  await serveSubgraph(app, {
    ...subgraph,
    createContext: (caller) => ({ caller }),
    exampleQuery: '',
  });
  return { ...subgraph, url: `${await app.listen(ANY_PORT)}/graphql`, close: () => app.close() };
}

/** Without its proxy, which would keep every request. */
async function startStock(subgraph: SubgraphDefinition): Promise<Started> {
  const server = await startSubgraphServer(subgraph);
  return { ...server, url: `${server.proxy.target}/graphql` };
}

function define(name: string, typeDefs: DocumentNode, world: World): SubgraphDefinition {
  const roots: Record<string, Thing> = { Query: world.query, Mutation: world.mutation };
  const resolvers: Record<string, Record<string, unknown>> = {};

  function resolve(type: string, field: string, thing: Thing, given: Thing): unknown {
    const formula = name === 'single' ? undefined : formulas[field];
    return formula ? formula(thing.sent as Thing, given) : read(roots[type] ?? thing, field, given);
  }

  /** An `@interfaceObject` knows no type but its own. */
  function __resolveReference(sent: Thing): Thing {
    return { ...world.find(sent), ...(name === 'ratings' && { __typename: 'Ride' }), sent };
  }

  visit(typeDefs, {
    [Kind.INTERFACE_TYPE_DEFINITION](type) {
      resolvers[type.name.value] = { __resolveReference };
    },
    [Kind.OBJECT_TYPE_DEFINITION]({ name: { value: type }, fields = [] }) {
      const own: Record<string, unknown> = (resolvers[type] = { __resolveReference });
      for (const [index, field] of fields.entries()) {
        const now = (thing: Thing, given: Thing): unknown =>
          resolve(type, field.name.value, thing, given);
        const later = (thing: Thing, given: Thing): unknown =>
          Promise.resolve().then(() => now(thing, given));
        // graphql-js leaves rejections unhandled when a list's item fails at once after one that waits.
        const isRequired = print(field.type).endsWith('!');
        own[field.name.value] = isRequired || index % 2 === 1 ? later : now;
      }
    },
  });
  return { name, typeDefs, resolvers };
}
