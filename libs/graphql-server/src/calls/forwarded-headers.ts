import type { Span } from '@opentelemetry/api';
import { TRACE_HEADER } from '../observability/operation-trace.js';
import { REQUEST_ID_HEADER } from '../observability/request-id.js';
import type { Caller } from '../service/caller.js';

/** The client's address, as the gateway found it. It goes to subgraphs with each mutation. */
export const CLIENT_HEADER = 'x-pannier-client';

/** What ties a call to the request that caused it. The token is not among them. */
export function forwardedHeaders(caller: Caller, span = caller.span): Record<string, string> {
  const headers: Record<string, string> = { [REQUEST_ID_HEADER]: caller.requestId };
  if (caller.trace !== undefined) headers[TRACE_HEADER] = '1';
  if (span !== undefined) headers.traceparent = toTraceparent(span);
  return headers;
}

function toTraceparent(span: Span): string {
  const { traceId, spanId, traceFlags } = span.spanContext();
  return `00-${traceId}-${spanId}-${traceFlags.toString(16).padStart(2, '0')}`;
}
