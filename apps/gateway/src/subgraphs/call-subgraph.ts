import {
  CallFailure,
  type Departure,
  type JsonClient,
  type Variables,
} from '@pannier/graphql-server';
import type { GraphQLFormattedError } from 'graphql';
import type { Execution } from '../execution/execution.js';
import { isJsonObject, type JsonObject } from '../response/json.js';
import { failedAnswer, readAnswer, unavailable, type Answer } from './answer.js';

export interface Endpoint {
  readonly name: string;
  readonly client: JsonClient;
  readonly path: string;
}

/** An operation that the plan sends to a subgraph. */
export interface Fetch {
  readonly query: string;
  readonly variables: Variables;
}

/** A fetch in an admin's trace, with whatever its subgraph put in `extensions.trace`. */
export interface TracedFetch extends JsonObject {
  readonly subgraph: string;
  readonly operation: string;
  readonly durationMs: number;
}

/** The statuses with which a subgraph that works refuses a request. */
const refusalStatuses: ReadonlySet<number> = new Set([400, 401, 403]);
const outageStatuses: ReadonlySet<number> = new Set([429, 502, 503, 504]);

/** Sends one operation for a caller. An outage comes back as an answer with an error. */
export async function callSubgraph(
  { name, client, path }: Endpoint,
  { query, variables }: Fetch,
  { caller, tracedFetches }: Execution,
  /** Cancels a read in place of the caller's leaving. */
  until?: Departure,
): Promise<Answer> {
  const isRead = !query.startsWith('mutation');
  const startedAt = tracedFetches ? performance.now() : 0;
  let body: unknown;
  try {
    const reply = await client.request({
      method: 'POST',
      path,
      headers: { authorization: caller.authorization },
      body: JSON.stringify({ query, variables }),
      isRead,
      caller,
      until,
    });
    body = reply.body;
    if (isResult(reply.status, body)) return readAnswer(body);
    const error = unavailable(name, `answered with the status ${reply.status} and no result`);
    return failedAnswer(error, outageStatuses.has(reply.status));
  } catch (error) {
    if (!(error instanceof CallFailure)) throw error;
    return failedAnswer(describeFailure(error, isRead), error.reason !== 'malformed');
  } finally {
    tracedFetches?.push({
      subgraph: name,
      operation: query,
      durationMs: Number((performance.now() - startedAt).toFixed(1)),
      ...readTrace(body),
    });
  }
}

function isResult(status: number, body: unknown): body is JsonObject {
  if (!isJsonObject(body)) return false;
  if (isJsonObject(body.data)) return true;
  const hasErrors = Array.isArray(body.errors) && body.errors.length > 0;
  return hasErrors && (status < 300 || refusalStatuses.has(status));
}

function describeFailure(
  { message, extensions }: CallFailure,
  isRead: boolean,
): GraphQLFormattedError {
  return {
    message: isRead ? message : `${message} The change may or may not have been made.`,
    extensions,
  };
}

function readTrace(body: unknown): JsonObject | undefined {
  const trace = isJsonObject(body) && isJsonObject(body.extensions) && body.extensions.trace;
  return isJsonObject(trace) ? trace : undefined;
}
