import { setting, type Caller, type JsonResponse, type SettingsOf } from '@pannier/graphql-server';
import { z } from 'zod';
import type { Execution } from '../execution/execution.js';
import type { JsonObject } from '../response/json.js';

export type RequestHeaders = Readonly<Record<string, string>>;

/** These describe one connection or one body, and would be wrong on another. */
const OWN_HEADERS =
  /^(accept(-encoding)?|connection|content-(encoding|length|type)|expect|host|keep-alive|sec-websocket-.*|te|trailer|transfer-encoding|upgrade)$/;

const headerName = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^[\w.-]+$/, { error: 'It should be a list of header names, such as x-region,cookie.' })
  .refine((name) => !OWN_HEADERS.test(name), {
    error: ({ input }) => `The header "${String(input)}" belongs to one connection or body.`,
  });

export const passThroughSettings = {
  PANNIER_FORWARD_HEADERS: setting
    .list(headerName)
    .default([])
    .describe('The request headers that subgraphs get, besides `authorization`.'),
  PANNIER_RETURN_HEADERS: setting
    .list(headerName)
    .default([])
    .describe("The headers of subgraphs' replies that the client gets, such as `set-cookie`."),
  PANNIER_RETURN_EXTENSIONS: setting
    .list(z.string().trim())
    .default([])
    .describe("The keys of subgraphs' `extensions` that the client gets."),
};

/** What passes between a client and the subgraphs, besides operations and their results. */
export interface PassThrough {
  /** True if a reply may hold something for one client alone, so that no two can share it. */
  readonly returnsAnything: boolean;
  requestHeaders(caller: Caller): RequestHeaders;
  returnHeaders(headers: JsonResponse['headers'], caller: Caller): void;
  returnExtensions(extensions: JsonObject | undefined, execution: Execution): void;
}

export function createPassThrough({
  PANNIER_FORWARD_HEADERS: forwarded,
  PANNIER_RETURN_HEADERS: returned,
  PANNIER_RETURN_EXTENSIONS: extensionKeys,
}: SettingsOf<typeof passThroughSettings>): PassThrough {
  return {
    returnsAnything: returned.length + extensionKeys.length > 0,

    requestHeaders({ headers, authorization }) {
      const sent: Record<string, string> = {};
      for (const name of forwarded) {
        if (headers[name] !== undefined) sent[name] = String(headers[name]);
      }
      if (authorization !== undefined) sent.authorization = authorization;
      return sent;
    },

    returnHeaders(headers, caller) {
      for (const name of returned) {
        if (headers[name] !== undefined) caller.setReplyHeader(name, headers[name]);
      }
    },

    returnExtensions(extensions, execution) {
      for (const key of extensionKeys) {
        if (extensions?.[key] === undefined) continue;
        execution.extensions = { ...execution.extensions, [key]: extensions[key] };
      }
    },
  };
}
