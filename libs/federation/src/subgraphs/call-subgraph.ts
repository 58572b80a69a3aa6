import {
  type BatchingClient,
  CallFailure,
  type Cancellation,
  type ErrorCode,
  type JsonClient,
  type JsonRequest,
  type JsonResponse,
  stringifyExactJson,
} from '@pannier/graphql-server';
import type { FastifyBaseLogger } from 'fastify';
import { failedAnswer, readAnswer, unavailable, type Answer, type Fetch } from '../data/answer.js';
import { isJsonObject, type JsonObject } from '../data/json.js';
import type { CallContext } from './call-context.js';
import type { PassThrough } from './pass-through.js';

export interface Endpoint {
  readonly name: string;
  readonly client: JsonClient;
  readonly batches: BatchingClient;
  readonly path: string;
  readonly timeoutMs: number;
  readonly passThrough: PassThrough;
  readonly log: FastifyBaseLogger;
}

interface CallOptions extends Pick<JsonRequest, 'verbatim'> {
  /** Cancels a read in place of the caller's leaving. */
  readonly until?: Cancellation;
}

/** The statuses with which a subgraph, or a proxy before it, turns a caller away. */
const accessCodes = new Map<number, ErrorCode>([
  [401, 'UNAUTHENTICATED'],
  [403, 'FORBIDDEN'],
]);

/** Not 504, which one slow entity can cause. */
const outageStatuses: ReadonlySet<number> = new Set([429, 502, 503]);

/** Whether a call for this request may serve others too. */
export function mayShare({ passThrough }: Endpoint, { caller }: CallContext): boolean {
  return caller.sharesWork && !passThrough.returnsAnything;
}

/** Sends one operation for a caller. An outage comes back as an answer with an error. */
export async function callSubgraph(
  endpoint: Endpoint,
  { query, variables }: Fetch,
  context: CallContext,
  { until, verbatim }: CallOptions = {},
): Promise<Answer> {
  const { name, path, passThrough } = endpoint;
  const { caller, tracedFetches, silentSubgraphs } = context;
  const isRead = !query.startsWith('mutation');
  // The earlier mutation may still be running, and this one must not overtake it.
  if (!isRead && silentSubgraphs.includes(name)) {
    return failedAnswer(unavailable(name, 'left a mutation unanswered, so this one was not sent'));
  }

  const startedAt = tracedFetches ? performance.now() : 0;
  let answer: Answer | undefined;
  try {
    const client = mayShare(endpoint, context) ? endpoint.batches : endpoint.client;
    const reply = await client.request({
      method: 'POST',
      path,
      headers: passThrough.requestHeaders(caller, !isRead),
      body: stringifyExactJson({ query, variables }),
      isRead,
      caller,
      until,
      verbatim,
    });
    answer = readReply(endpoint, reply, caller.requestId);
    passThrough.returnHeaders(reply.headers, caller);
    passThrough.returnExtensions(answer.extensions, context);
    if (!isRead && reply.status >= 502) silentSubgraphs.push(name);
    return answer;
  } catch (error) {
    if (!(error instanceof CallFailure)) throw error;
    if (!isRead) silentSubgraphs.push(name);
    const message = error.message + (isRead ? '' : ' The change may or may not have been made.');
    return failedAnswer({ message, extensions: error.extensions }, error.reason !== 'malformed');
  } finally {
    const trace = answer?.extensions?.trace;
    tracedFetches?.push({
      subgraph: name,
      operation: query,
      durationMs: Number((performance.now() - startedAt).toFixed(1)),
      ...(isJsonObject(trace) && trace),
    });
  }
}

function readReply(
  { name, log }: Endpoint,
  { status, body, text }: JsonResponse,
  requestId: string,
): Answer {
  if (text !== undefined) return { data: null, text };
  const code = accessCodes.get(status);
  const hasResult = isResult(status, body);
  if (code === undefined && (status >= 300 || !hasResult)) {
    log.warn({ requestId, subgraph: name, status }, `subgraph answered with the status ${status}`);
  }
  if (hasResult) return readAnswer(name, body, code);
  if (code === undefined) {
    const error = unavailable(name, `answered with the status ${status} and no result`);
    return failedAnswer(error, outageStatuses.has(status));
  }
  const message = `The ${name} service refused the caller with the status ${status}.`;
  return failedAnswer({ message, extensions: { code } });
}

/** Other APIs and proxies also put a `data` into their refusals. */
function isResult(status: number, body: unknown): body is JsonObject {
  if (!isJsonObject(body)) return false;
  const hasErrors = Array.isArray(body.errors) && body.errors.some(isJsonObject);
  if (isJsonObject(body.data)) return hasErrors || status < 300;
  return hasErrors && (status < 300 || status === 400 || accessCodes.has(status));
}
