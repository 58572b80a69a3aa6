import type { FastifyBaseLogger } from 'fastify';
import type { GraphQLError, GraphQLFormattedError } from 'graphql';
import { Refusals } from './refuse.js';

/** Where a masked error is written down, and the id by which it can be found there. */
export interface ErrorLog {
  readonly log: FastifyBaseLogger;
  readonly requestId: string;
}

/** graphql-js quotes bad input in its messages, and input can be a megabyte long. */
const MAX_MESSAGE_LENGTH = 2000;

/** Formats whatever was thrown as the `errors` of a response. */
export function formatThrown(thrown: unknown, errorLog: ErrorLog): GraphQLFormattedError[] {
  return formatErrors(thrown instanceof Refusals ? thrown.errors : [thrown], errorLog);
}

/**
 * An error with an `extensions.code` was written for the client, and passes. Any other may hold
 * SQL or an inner address, so the client gets only its place and the request id.
 */
export function formatErrors(
  errors: readonly unknown[],
  { log, requestId }: ErrorLog,
): GraphQLFormattedError[] {
  // One failed batch fails many fields with one cause, which is worth one line of the log.
  const logged = new Set<unknown>();

  return errors.map((error) => {
    const { message, locations, path, extensions, originalError } = Object(
      error,
    ) as Partial<GraphQLError>;
    const place = { ...(locations?.length && { locations }), ...(path && { path }) };
    if (typeof extensions?.code === 'string' && message !== undefined) {
      return { message: shorten(message), ...place, extensions };
    }

    const cause = originalError ?? error;
    if (!logged.has(cause)) log.error({ requestId, path, err: cause }, 'unexpected error');
    logged.add(cause);
    return {
      message: 'The server met an unexpected error. Its log has the cause under this request id.',
      ...place,
      extensions: { code: 'INTERNAL_SERVER_ERROR', requestId },
    };
  });
}

/** Cuts out the middle, because the reason comes after the quoted input. */
function shorten(message: string): string {
  if (message.length <= MAX_MESSAGE_LENGTH) return message;
  return `${message.slice(0, MAX_MESSAGE_LENGTH / 2)}…${message.slice(-MAX_MESSAGE_LENGTH / 2)}`;
}
