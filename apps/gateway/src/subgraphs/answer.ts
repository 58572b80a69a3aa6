import type { GraphQLFormattedError } from 'graphql';
import { copyJson, isJsonObject, type JsonObject } from '../response/json.js';
import type { Path } from '../response/path.js';

/** What a subgraph said about one object: the root of an operation, or one entity. */
export interface Answer {
  readonly data: JsonObject | null;
  readonly errors?: readonly SubgraphError[];
  /** The subgraph is down or overloaded, whatever it is asked. */
  readonly isOutage?: boolean;
}

export interface SubgraphError {
  readonly error: GraphQLFormattedError;
  /** From the answer's object. Empty when the error is about all of it. */
  readonly path: Path;
}

/** Reads a GraphQL result that came from outside, and so may have any shape. */
export function readAnswer({ data, errors }: JsonObject): Answer {
  const object = isJsonObject(data) ? data : null;
  if (!Array.isArray(errors) || errors.length === 0) return { data: object };
  return { data: object, errors: errors.map(readError) };
}

export function failedAnswer(error: GraphQLFormattedError, isOutage = false): Answer {
  return { data: null, errors: [{ error, path: [] }], isOutage };
}

/** The executor writes into the data that it is given, so no two places may share it. */
export function copyAnswer({ data, errors }: Answer): Answer {
  return { data: copyJson(data), errors };
}

export function unavailable(subgraph: string, problem: string): GraphQLFormattedError {
  return {
    message: `The ${subgraph} service ${problem}.`,
    extensions: { code: 'SUBGRAPH_UNAVAILABLE' },
  };
}

/** Its `locations` are left out, as they point into a document that the client never saw. */
function readError(sent: unknown): SubgraphError {
  const { message, path, extensions } = isJsonObject(sent) ? sent : ({} as JsonObject);
  const text =
    typeof message === 'string' ? message : 'A subgraph sent an error without a message.';
  return {
    error: toClientError(text, isJsonObject(extensions) ? extensions : {}),
    path: Array.isArray(path) ? (path as Path) : [],
  };
}

function toClientError(message: string, extensions: JsonObject): GraphQLFormattedError {
  // Some servers put whatever a resolver threw under this code. Without a code it is masked on the
  // way out, and logged under the id of the request that it reaches.
  if (extensions.code === 'INTERNAL_SERVER_ERROR') {
    return { message, extensions: { subgraphRequestId: extensions.requestId } };
  }
  const shown = Object.entries(extensions).filter(([key]) => !debuggingExtensions.has(key));
  return { message, extensions: Object.fromEntries(shown) };
}

/** Where Apollo Server and Yoga put stacks when they are not in production mode. */
const debuggingExtensions: ReadonlySet<string> = new Set([
  'stacktrace',
  'exception',
  'originalError',
]);
