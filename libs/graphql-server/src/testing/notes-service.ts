import { EventEmitter, on } from 'node:events';
import type { FastifyInstance } from 'fastify';
import { parse, type FormattedExecutionResult } from 'graphql';
import {
  createService,
  dateTimeScalar,
  readSettings,
  refuse,
  selectedEntityFields,
  selectedFields,
  serveSubgraph,
  serviceSettings,
  type Caller,
  type Environment,
} from '../index.js';
import type { GraphQLResolveInfo } from 'graphql';

export const TEST_SECRET = 'a-secret-of-at-least-thirty-two-characters';

const typeDefs = parse(`
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key"])
  scalar DateTime
  type Query {
    note(id: ID!): Note
    echo(text: String!): String
    later(than: DateTime!): DateTime
    role: String!
    broken: String
    held: String
  }
  type Mutation { publish(text: String!): Boolean }
  type Subscription { published(refused: Boolean): Note }
  type Note @key(fields: "id") {
    id: ID!
    text: String
    selected: [String!]
    contextNumber: Int!
  }
`);

interface Context {
  readonly caller: Caller;
  readonly number: number;
}

export interface NotesService {
  readonly app: FastifyInstance;
  readonly url: string;
  /** Subscribers listen for `note`, and the field `held` waits for `release`. */
  readonly events: EventEmitter;
  post(body: unknown, headers?: Record<string, string>): Promise<Response>;
  query(query: string, variables?: object): Promise<FormattedExecutionResult>;
}

/** A small subgraph on a free port, for the tests of this library. */
export async function startNotesService(env: Environment = {}): Promise<NotesService> {
  const settings = readSettings(serviceSettings, {
    PANNIER_JWT_SECRET: TEST_SECRET,
    PANNIER_LOG_LEVEL: 'silent',
    ...env,
  });
  const app = await createService({ name: 'notes', settings });
  const events = new EventEmitter().setMaxListeners(0);
  let contexts = 0;
  await serveSubgraph<Context>(app, {
    typeDefs,
    resolvers: [{ DateTime: dateTimeScalar }, createResolvers(events)],
    createContext: (caller) => ({ caller, number: ++contexts }),
    exampleQuery: '{ role }',
  });
  const url = await app.listen({ host: '127.0.0.1', port: 0 });

  const post: NotesService['post'] = (body, headers) =>
    fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
  const query: NotesService['query'] = async (text, variables) =>
    (await (await post({ query: text, variables })).json()) as FormattedExecutionResult;
  return { app, url, events, post, query };
}

function createResolvers(events: EventEmitter): object {
  return {
    Query: {
      note: (
        _root: unknown,
        { id }: { id: string },
        _context: Context,
        info: GraphQLResolveInfo,
      ) => ({
        id,
        selected: selectedFields(info),
      }),
      echo: (_root: unknown, { text }: { text: string }) => text,
      later: (_root: unknown, { than }: { than: Date }) => new Date(than.getTime() + 1000),
      role: (_root: unknown, _args: unknown, { caller }: Context) => caller.identity.role,
      broken: () => Promise.reject(new Error('select secret from notes')),
      held: () => new Promise((resolve) => events.once('release', resolve)),
    },
    Mutation: {
      publish: (_root: unknown, { text }: { text: string }) => events.emit('note', text),
    },
    Subscription: {
      published: {
        subscribe(_root: unknown, { refused }: { refused?: boolean }) {
          if (refused) throw refuse('FORBIDDEN', 'These notes are not yours.');
          return on(events, 'note');
        },
        resolve: ([text]: [string]) => ({ id: 'new', text }),
      },
    },
    Note: {
      __resolveReference: ({ id }: { id: string }, _context: Context, info: GraphQLResolveInfo) =>
        Promise.resolve(
          id === 'gone'
            ? null
            : Object.freeze({ id, selected: [...selectedEntityFields(info, 'Note')] }),
        ),
      selected: ({ selected }: { selected?: Iterable<string> }) => selected && [...selected],
      contextNumber: (_note: unknown, _args: unknown, { number }: Context) => number,
    },
  };
}
