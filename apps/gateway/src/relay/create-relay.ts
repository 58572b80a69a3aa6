import type { IncomingHttpHeaders } from 'node:http';
import { CallFailure, refuse } from '@pannier/graphql-server';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Agent, type Dispatcher, errors, request as send } from 'undici';
import { OWN_HEADERS } from '../api/settings.js';

/** Bodies pass unchanged, so what describes them still holds. */
const BODY_HEADERS = /^content-(length|type)$/;

interface RelayOptions extends Pick<
  Dispatcher.RequestOptions,
  'body' | 'headersTimeout' | 'bodyTimeout'
> {
  readonly signal: AbortSignal;
  /** They replace those of the request. */
  readonly headers?: IncomingHttpHeaders;
  /** Takes the query string along, and answers as the service writes. */
  readonly isStreamed?: boolean;
}

export type Relay = (
  request: FastifyRequest,
  reply: FastifyReply,
  options: RelayOptions,
) => Promise<FastifyReply>;

/** Gives the function that passes a request to the same path of a subgraph, and its answer back. */
export function createRelay(
  app: FastifyInstance,
  service: string,
  findUrl: (service: string) => string | undefined,
): Relay {
  const dispatcher = new Agent();
  app.addHook('onClose', () => dispatcher.destroy());

  return async function relay(request, reply, { isStreamed, ...options }) {
    const target = request.url.slice(1);
    const [path = ''] = target.split('?');
    const url = findUrl(service);
    // With dots or escapes, the path could lead to another of that service's routes.
    if (!url || !/^\w[\w/-]*(\.webp)?$/.test(path)) {
      throw refuse('NOT_FOUND', 'Nothing is served at this path.');
    }
    try {
      const { statusCode, headers, body } = await send(new URL(isStreamed ? target : path, url), {
        ...options,
        method: request.method,
        headers: { ...passOn(request.headers), ...options.headers, 'x-request-id': request.id },
        dispatcher,
      });
      const payload = isStreamed ? body : await body.text();
      return reply.code(statusCode).headers(passOn(headers)).send(payload);
    } catch (error) {
      const isLate = options.signal.aborted || error instanceof errors.HeadersTimeoutError;
      throw new CallFailure(service, isLate ? 'timeout' : 'unreachable');
    }
  };
}

function passOn(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  return Object.fromEntries(
    Object.entries(headers).filter(([name]) => BODY_HEADERS.test(name) || !OWN_HEADERS.test(name)),
  );
}
