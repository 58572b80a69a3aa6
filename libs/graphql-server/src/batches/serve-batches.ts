import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { explainThrown } from '../errors/answer-error.js';
import { adoptRequestId, REQUEST_ID_HEADER } from '../observability/request-id.js';
import { stringifyExactJson } from '../operations/exact-json.js';
import { isObject, parseJson, refuseRequest } from '../operations/parameters.js';
import type { IncomingRequest } from '../service/caller.js';
import { Cancellation } from '../service/cancellation.js';
import { beginStreamedResponse } from '../transports/streamed-response.js';
import {
  ANSWERS_TYPE,
  BATCH_HEADER,
  BATCH_TYPE,
  type BatchedRequest,
  MAX_BATCH_SIZE,
  writeAnswer,
} from './format.js';

/** Gives the body of the answer. What it throws is answered as a route's error would be. */
export type AnswerOne = (request: IncomingRequest, hangUp: Cancellation) => Promise<unknown>;

/** Lets the routes of this scope receive a batch, as text. */
export function acceptBatches(scope: FastifyInstance): void {
  scope.addContentTypeParser(BATCH_TYPE, { parseAs: 'string' }, (_request, text, done) =>
    done(null, text),
  );
}

export function isBatch({ headers, body }: FastifyRequest): boolean {
  return typeof body === 'string' && headers['content-type']?.startsWith(BATCH_TYPE) === true;
}

export function offerBatches(reply: FastifyReply): void {
  reply.header(BATCH_HEADER, '1');
}

/** Runs all requests at once. The answers that one turn of the event loop brings share a write. */
export function answerBatch(batch: FastifyRequest, reply: FastifyReply, answer: AnswerOne): void {
  const requests = readBatch(batch.body as string);
  offerBatches(reply);
  const response = beginStreamedResponse(reply, ANSWERS_TYPE);
  const hangUp = new Cancellation();
  let openCount = requests.length;
  let unsent = '';
  response.on('close', () => openCount > 0 && hangUp.cancel());

  function flush(): void {
    if (openCount > 0) response.write(unsent);
    unsent = '';
  }

  for (const [index, request] of requests.entries()) {
    void run(batch, request, (one) => answer(one, hangUp)).then(({ status, text }) => {
      const isFirst = unsent === '';
      unsent += writeAnswer({ index, status, text });
      if (--openCount === 0) response.end(unsent);
      else if (isFirst) setImmediate(flush);
    });
  }
}

function readBatch(text: string): BatchedRequest[] {
  const sent = parseJson(text, 'The batch');
  const fits = Array.isArray(sent) && sent.length > 0 && sent.length <= MAX_BATCH_SIZE;
  if (fits && sent.every(hasHeaders)) return sent;
  throw refuseRequest(
    `A batch should list 1 to ${MAX_BATCH_SIZE} objects, each with "headers" that are strings.`,
  );
}

function hasHeaders(sent: unknown): sent is BatchedRequest {
  if (!isObject(sent) || !isObject(sent.headers)) return false;
  return Object.values(sent.headers).every((value) => typeof value === 'string');
}

async function run(
  { server, hostname, span }: FastifyRequest,
  { headers, body }: BatchedRequest,
  answer: (request: IncomingRequest) => Promise<unknown>,
): Promise<{ status: number; text: string }> {
  const startedAt = performance.now();
  const id = adoptRequestId(headers[REQUEST_ID_HEADER]);
  const request: IncomingRequest = { server, hostname, span, id, headers, body };
  let status = 200;
  try {
    return { status, text: stringifyExactJson(await answer(request)) };
  } catch (thrown) {
    const refusal = explainThrown(thrown, request);
    status = refusal.status;
    return { status, text: stringifyExactJson({ errors: refusal.errors }) };
  } finally {
    const { shopId: shop, operationTitle: operation } = request;
    const ms = Math.round((performance.now() - startedAt) * 10) / 10;
    server.log.info({ requestId: id, shop, operation, status, ms }, 'batched request');
  }
}
