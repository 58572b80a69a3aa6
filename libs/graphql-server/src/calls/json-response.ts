import type { IncomingHttpHeaders } from 'node:http';
import { parseExactJson } from '../operations/exact-json.js';

export interface JsonResponse {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** Undefined when it is empty, or is an error page that is not JSON. */
  readonly body: unknown;
  /** In place of `body`, when it is what the request's `verbatim` accepts. */
  readonly text?: string;
}

/** Undefined if it is not JSON. The status of a refusal says enough, whatever page comes with it. */
export function readResponse(
  status: number,
  headers: IncomingHttpHeaders,
  text: string,
  verbatim?: (text: string) => boolean,
): JsonResponse | undefined {
  if (status === 200 && verbatim?.(text)) return { status, headers, body: undefined, text };
  try {
    return { status, headers, body: text === '' ? undefined : parseExactJson(text) };
  } catch {
    // The parser's error would quote the body in the log.
    return status >= 300 ? { status, headers, body: undefined } : undefined;
  }
}
