import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import type { GraphQLFormattedError } from 'graphql';
import { errorStatuses, isErrorCode } from './codes.js';
import { formatThrown } from './format-errors.js';
import { HttpRefusal, refuse } from './refuse.js';

/** Answers whatever a route threw with a status and `{ errors }`, as GraphQL shapes them. */
export function answerError(thrown: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const error = explainFrameworkError(thrown, request) ?? thrown;
  const { status, errors } = explainThrown(error, request);
  if (error instanceof HttpRefusal) reply.headers(error.headers);
  reply.code(status).type('application/json').header('cache-control', 'no-store').send({ errors });
}

export function explainThrown(
  thrown: unknown,
  { server, id }: Pick<FastifyRequest, 'server' | 'id'>,
): { status: number; errors: GraphQLFormattedError[] } {
  const errors = formatThrown(thrown, { log: server.log, requestId: id });
  if (thrown instanceof HttpRefusal) return { status: thrown.status, errors };
  const code = errors[0]?.extensions?.code;
  return { status: isErrorCode(code) ? errorStatuses[code] : 500, errors };
}

export function answerUnknownRoute(request: FastifyRequest, reply: FastifyReply): void {
  answerError(refuse('NOT_FOUND', 'Nothing is served at this path.'), request, reply);
}

/** Fastify and its plugins mark what is the client's fault with a 4xx status. */
function explainFrameworkError(thrown: unknown, request: FastifyRequest): HttpRefusal | undefined {
  const { statusCode = 500, message } = Object(thrown) as FastifyError;
  if (statusCode < 400 || statusCode >= 500) return undefined;
  const refusal = (text: string): HttpRefusal =>
    new HttpRefusal(statusCode, 'BAD_USER_INPUT', text);

  switch (statusCode) {
    case 413:
      return refusal(
        `The request body is larger than the limit of ${request.routeOptions.bodyLimit} bytes.`,
      );
    case 415:
      return refusal('The request body should be JSON, with "Content-Type: application/json".');
    default:
      return refusal(message);
  }
}
