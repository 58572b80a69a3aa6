import { HttpRefusal } from '../errors/refuse.js';
import type { Variables } from './engine.js';
import { ExactNumber, parseExactJson } from './exact-json.js';

/** What a client sends to run an operation, on any transport. */
export interface OperationParameters {
  /** Left out when `extensions.persistedQuery` names it. */
  readonly query?: string;
  readonly operationName?: string;
  readonly variables?: Variables;
  readonly extensions?: Readonly<Record<string, unknown>>;
}

export function refuseRequest(message: string): HttpRefusal {
  return new HttpRefusal(400, 'BAD_USER_INPUT', message);
}

/** From a POST's body or a WebSocket message. */
export function readParameters(sent: unknown): OperationParameters {
  if (!isObject(sent)) throw refuseRequest('The request should be one JSON object.');
  return {
    query: readText(sent.query, 'query'),
    operationName: readText(sent.operationName, 'operationName') || undefined,
    variables: readObject(sent.variables, 'variables'),
    extensions: readObject(sent.extensions, 'extensions'),
  };
}

/** From a GET's query string, where the objects are JSON texts. */
export function readUrlParameters(sent: Readonly<Record<string, unknown>>): OperationParameters {
  const parse = (name: string): unknown => {
    const text = readText(sent[name], name);
    return text ? parseJson(text, `"${name}"`) : undefined;
  };
  return readParameters({
    query: sent.query,
    operationName: sent.operationName,
    variables: parse('variables'),
    extensions: parse('extensions'),
  });
}

/** `subject` begins the sentence of the refusal. */
export function parseJson(text: string, subject: string): unknown {
  try {
    return parseExactJson(text);
  } catch {
    throw refuseRequest(`${subject} is not valid JSON.`);
  }
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !(value instanceof ExactNumber)
  );
}

function readText(value: unknown, name: string): string | undefined {
  if (value == null) return undefined;
  if (typeof value !== 'string') throw refuseRequest(`"${name}" should be a string.`);
  return value;
}

function readObject(value: unknown, name: string): Record<string, unknown> | undefined {
  if (value == null) return undefined;
  if (!isObject(value)) throw refuseRequest(`"${name}" should be an object.`);
  return value;
}
