import {
  errorStatuses,
  type FormattedPayload,
  HttpRefusal,
  isErrorCode,
} from '@pannier/graphql-server';
import { errorCodes, type FastifyRequest } from 'fastify';
import { GraphQLError } from 'graphql';
import { RenderError } from 'liquidjs';

/** Why a page cannot be shown, in words that a visitor may read. */
export interface Failure {
  readonly status: number;
  readonly code: string;
  readonly message: string;
  /** `extensions.reason`, which tells apart some errors of one code. */
  readonly reason?: unknown;
  /** `extensions.field`: what was wrong in the input. */
  readonly field?: unknown;
  readonly headers?: Readonly<Record<string, string>>;
}

const REFUSALS = new Set<unknown>(['BAD_USER_INPUT', 'UNAUTHENTICATED', 'FORBIDDEN', 'NOT_FOUND']);

/** A page can do without a nested field, but not without a root field that an error took. */
export function requireRootFields(
  { data, errors = [] }: FormattedPayload,
  isLenient: boolean,
): void {
  const error = errors.find(({ path, extensions }) => {
    if (!data || !path) return !data || Object.values(data).includes(null);
    return data[String(path[0])] == null && !(isLenient && REFUSALS.has(extensions?.code));
  });
  if (error) throw new GraphQLError(error.message, { extensions: error.extensions });
}

/** What has no code was not written for visitors, so it goes to the log instead. */
export function describeFailure(thrown: unknown, request: FastifyRequest): Failure {
  const error = thrown instanceof RenderError ? thrown.originalError : thrown;
  if (error instanceof GraphQLError && isErrorCode(error.extensions.code)) {
    const { code, reason, field } = error.extensions;
    const failure = { code, reason, field, message: error.message, status: errorStatuses[code] };
    if (!(error instanceof HttpRefusal)) return failure;
    return { ...failure, status: error.status, headers: error.headers };
  }
  if (error instanceof errorCodes.FST_ERR_CTP_BODY_TOO_LARGE) {
    return { status: 413, code: 'BAD_USER_INPUT', message: 'The form is too large.' };
  }

  request.log.error({ requestId: request.id, err: thrown }, 'a page could not be rendered');
  return { status: 500, code: 'INTERNAL_SERVER_ERROR', message: 'The page could not be made.' };
}
