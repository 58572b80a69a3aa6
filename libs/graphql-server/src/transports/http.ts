import type { FastifyReply, FastifyRequest } from 'fastify';
import { OperationTypeNode } from 'graphql';
import { errorStatuses, isErrorCode } from '../errors/codes.js';
import { HttpRefusal } from '../errors/refuse.js';
import type { Endpoint } from '../operations/endpoint.js';
import { isStream, type FormattedPayload, type Payload } from '../operations/engine.js';
import { stringifyExactJson } from '../operations/exact-json.js';
import { readParameters, readUrlParameters } from '../operations/parameters.js';
import { identifyCaller, type Caller } from '../service/caller.js';
import { JSON_TYPE, readAccept, type Accepted } from './accept.js';
import { openEventStream } from './event-stream.js';
import { openMultipart } from './multipart.js';
import type { ConnectionPolicy } from './policy.js';
import { relay, relaySubscription } from './relay.js';

type Handler = (request: FastifyRequest, reply: FastifyReply) => void;

/** GraphQL over HTTP, by GET and POST, answered with JSON, `multipart/mixed` or events. */
export function createHttpHandler(endpoint: Endpoint, policy: ConnectionPolicy): Handler {
  async function answer(
    request: FastifyRequest,
    reply: FastifyReply,
    accepted: Accepted,
  ): Promise<void> {
    if (accepted.resultType === undefined && !accepted.takesEvents) {
      throw refuseAccept('The "Accept" header should allow "application/json".');
    }
    const isPost = request.method === 'POST';
    const parameters = isPost
      ? readParameters(request.body)
      : readUrlParameters(request.query as Record<string, unknown>);
    const caller = await identifyCaller(request, reply);

    const operation = endpoint.prepare(parameters);
    request.operationTitle = operation.title;
    const isSubscription = operation.type === OperationTypeNode.SUBSCRIPTION;
    if (operation.type === OperationTypeNode.MUTATION && !isPost) {
      const message = 'A mutation should be sent by POST.';
      throw new HttpRefusal(405, 'BAD_USER_INPUT', message, { allow: 'POST' });
    }
    if (isSubscription && !accepted.takesEvents) {
      throw refuseAccept('A subscription needs a WebSocket, or "Accept: text/event-stream".');
    }

    const deferFormat = isSubscription ? undefined : accepted.deferFormat;
    const takesJson = accepted.resultType !== undefined;
    const outcome = await operation.execute(caller, parameters.variables, {
      deferFormat,
      takesJson,
    });
    if (!isStream(outcome)) sendResult(reply, accepted, endpoint.format(outcome, request.id));
    else if (deferFormat) void relay(endpoint, outcome, caller, openMultipart(reply, deferFormat));
    else sendEvents(reply, outcome, caller);
  }

  function sendResult(reply: FastifyReply, accepted: Accepted, result: FormattedPayload): void {
    const { resultType } = accepted;
    if (resultType === undefined) {
      const events = openEventStream(reply, policy.maxUnreadBytes);
      events.next(result);
      return events.end();
    }
    // Under the older content type, any well-formed request is a 200.
    if (isRefusal(result) && resultType !== JSON_TYPE) reply.code(statusOf(result));
    sendJson(reply, resultType, result);
  }

  function sendEvents(reply: FastifyReply, stream: AsyncIterable<Payload>, caller: Caller): void {
    const events = openEventStream(reply, policy.maxUnreadBytes);
    relaySubscription(endpoint, stream, caller, events);
    const stopListening = reply.server.service.shutdown.onCancel(() => {
      caller.cancel();
      events.interrupt();
    });
    caller.onCancel(stopListening);
  }

  return function handle(request, reply) {
    const accepted = readAccept(request.headers.accept);
    answer(request, reply, accepted).catch((error: unknown) => {
      if (reply.raw.destroyed) return;
      const result = { errors: endpoint.formatThrown(error, request.id) };
      if (!(error instanceof HttpRefusal)) return sendResult(reply, accepted, result);
      reply.code(error.status).headers(error.headers);
      sendJson(reply, accepted.resultType ?? JSON_TYPE, result);
    });
  };
}

function sendJson(reply: FastifyReply, contentType: string, result: FormattedPayload): void {
  // An answer depends on who asks and when. A browser or proxy would keep one to a GET.
  if (reply.request.method !== 'POST' || isRefusal(result)) {
    reply.header('cache-control', 'private, no-cache, no-store');
  }
  reply.header('content-type', contentType).send(result.json ?? stringifyExactJson(result));
}

function isRefusal({ data, json }: FormattedPayload): boolean {
  return data === undefined && json === undefined;
}

function statusOf({ errors }: FormattedPayload): number {
  const code = errors?.[0]?.extensions?.code;
  return isErrorCode(code) ? errorStatuses[code] : 400;
}

function refuseAccept(message: string): HttpRefusal {
  return new HttpRefusal(406, 'BAD_USER_INPUT', message);
}
