import type { ErrorCode, Variables } from '@pannier/graphql-server';
import type { GraphQLFormattedError } from 'graphql';
import { copyJson, isJsonObject, type JsonObject } from './json.js';
import type { Path } from './path.js';

/** An operation that a plan sends to a subgraph. */
export interface Fetch {
  readonly query: string;
  readonly variables: Variables;
}

export interface SubgraphError {
  readonly error: GraphQLFormattedError;
  readonly path: Path;
  /** The place did not fail itself, but was lost with the rest of its fetch. */
  readonly isLoss?: boolean;
}

/** What a subgraph said about one object: the root of an operation, or one entity. */
export interface Answer {
  readonly data: JsonObject | null;
  /** Their paths start at that object, and are empty for an error about all of it. */
  readonly errors?: readonly SubgraphError[];
  readonly extensions?: JsonObject;
  /** The whole reply, in place of the rest, when it is already what the client should get. */
  readonly text?: string;
  /** The subgraph is down or overloaded, whatever it is asked. */
  readonly isOutage?: boolean;
}

/** Reads a GraphQL result that came from outside, and so may have any shape. */
export function readAnswer(
  subgraph: string,
  { data, errors, extensions }: JsonObject,
  defaultCode?: ErrorCode,
): Answer {
  const hasErrors = Array.isArray(errors) && errors.length > 0;
  return {
    data: isJsonObject(data) ? data : null,
    errors: hasErrors ? errors.map((sent) => readError(subgraph, sent, defaultCode)) : undefined,
    extensions: isJsonObject(extensions) ? extensions : undefined,
  };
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
function readError(subgraph: string, sent: unknown, defaultCode?: ErrorCode): SubgraphError {
  const { message, path, extensions } = isJsonObject(sent) ? sent : { message: sent };
  const text = typeof message === 'string' ? message : 'An error came without a message.';
  const given = isJsonObject(extensions) ? extensions : {};
  return {
    error: toClientError(subgraph, text, { ...given, code: given.code ?? defaultCode }),
    path: Array.isArray(path) && path.every(isStep) ? path : [],
  };
}

function isStep(step: unknown): step is Path[number] {
  return typeof step === 'string' || typeof step === 'number';
}

function toClientError(
  subgraph: string,
  message: string,
  extensions: JsonObject,
): GraphQLFormattedError & { readonly originalError?: object } {
  const { code, requestId } = extensions;
  // Some servers put whatever a resolver threw under this code. Without a code an error is masked
  // on the way out, and its cause is logged under the id of the request that it reaches.
  if (typeof code !== 'string' || code === 'INTERNAL_SERVER_ERROR') {
    const trail = typeof requestId === 'string' ? ` (its request id: ${requestId})` : '';
    const cause = `The ${subgraph} service reported: ${message}${trail}`;
    return { message, originalError: { name: 'SubgraphError', message: cause } };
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
