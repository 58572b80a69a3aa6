import { fastifyWebsocket } from '@fastify/websocket';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { handleProtocols } from 'graphql-ws';
import { acceptBatches } from '../batches/serve-batches.js';
import { HttpRefusal } from '../errors/refuse.js';
import { serveGraphiql } from '../graphiql/serve-graphiql.js';
import { Endpoint } from '../operations/endpoint.js';
import type { Engine } from '../operations/engine.js';
import { parseJson } from '../operations/parameters.js';
import type { DocumentRules } from '../operations/prepare-operation.js';
import { withBatches } from './batched.js';
import { createHttpHandler } from './http.js';
import type { ConnectionPolicy } from './policy.js';
import { SocketConnection } from './socket-connection.js';

export interface GraphQLOptions extends Omit<DocumentRules, 'allowsIntrospection'> {
  readonly engine: Engine;
  readonly policy: ConnectionPolicy;
  /** What GraphiQL opens on. */
  readonly exampleQuery: string;
}

/** Serves an engine on /graphql: by POST, GET, WebSocket and server-sent events, and in GraphiQL. */
export async function serveGraphQL(
  app: FastifyInstance,
  { engine, policy, exampleQuery, ...rules }: GraphQLOptions,
): Promise<Endpoint> {
  const { PANNIER_INTROSPECTION: allowsIntrospection, PANNIER_GRAPHIQL } = app.service.settings;
  const endpoint = new Endpoint(app, engine, { ...rules, allowsIntrospection });
  const handle = createHttpHandler(endpoint, policy);
  const showGraphiql = PANNIER_GRAPHIQL ? await serveGraphiql(app, exampleQuery) : undefined;

  await app.register(fastifyWebsocket, {
    options: {
      maxPayload: app.initialConfig.bodyLimit,
      handleProtocols,
      // One message to a turn of the event loop, so that a burst cannot keep others waiting.
      allowSynchronousEvents: false,
    },
    // `ws` has already closed the socket with the code that says why.
    errorHandler: (error, _socket, request) => request.log.debug({ err: error }, 'WebSocket error'),
    // Each connection closes itself, once its queries and mutations are answered.
    preClose: (done) => done(),
  });

  await app.register((scope, _options, done) => {
    acceptOnlyJson(scope);
    if (policy.takesBatches) acceptBatches(scope);
    scope.post('/graphql', policy.takesBatches ? withBatches(endpoint, handle) : handle);
    scope.route({
      method: 'GET',
      url: '/graphql',
      preHandler(request, _reply, next) {
        next(request.ws ? checkOrigin(request, policy) : undefined);
      },
      handler(request, reply) {
        if (!showGraphiql?.(request, reply)) handle(request, reply);
      },
      wsHandler: (socket, request) =>
        new SocketConnection(socket, request, endpoint, policy).open(),
    });
    scope.route({ method: ['PUT', 'PATCH', 'DELETE'], url: '/graphql', handler: refuseMethod });
    done();
  });
  return endpoint;
}

/** A page of another site can post JSON only with the consent of CORS, but a form without it. */
function acceptOnlyJson(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('application/json', { parseAs: 'string' }, (_request, body, done) => {
    let parsed: unknown;
    try {
      parsed = parseJson(body as string, 'The request body');
    } catch (error) {
      return done(error as Error);
    }
    done(null, parsed);
  });
}

/** Browsers leave WebSockets out of CORS. */
function checkOrigin(request: FastifyRequest, policy: ConnectionPolicy): Error | undefined {
  const { origin } = request.headers;
  if (origin === undefined || policy.allowsOrigin(origin)) return undefined;
  if (URL.canParse(origin) && new URL(origin).host === request.host) return undefined;
  return new HttpRefusal(403, 'FORBIDDEN', 'Pages of this origin may not open a WebSocket.');
}

function refuseMethod(): never {
  const message = 'A GraphQL request should be sent by GET or POST.';
  throw new HttpRefusal(405, 'BAD_USER_INPUT', message, { allow: 'GET, POST' });
}
