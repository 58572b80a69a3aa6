import {
  type Caller,
  CLIENT_HEADER,
  type JsonResponse,
  SHOP_HEADER,
} from '@pannier/graphql-server';
import type { JsonObject } from '../data/json.js';
import type { CallContext } from './call-context.js';

export type RequestHeaders = Readonly<Record<string, string>>;

export interface PassThroughOptions {
  /** The names of the client's headers that subgraphs get. */
  readonly forwarded: readonly string[];
  /** The names of the subgraphs' headers that the client gets. */
  readonly returned: readonly string[];
  readonly extensionKeys: readonly string[];
}

/** What passes between a client and the subgraphs, besides operations and their results. */
export class PassThrough {
  /** True if a reply may hold something for one client alone, so that no two can share it. */
  readonly returnsAnything: boolean;

  constructor(private readonly options: PassThroughOptions) {
    this.returnsAnything = options.returned.length + options.extensionKeys.length > 0;
  }

  /** Reads do not name the client, since those with the same headers can be merged. */
  requestHeaders({ headers, authorization, shop }: Caller, namesClient = false): RequestHeaders {
    const sent: Record<string, string> = {};
    for (const name of this.options.forwarded) {
      if (headers[name] !== undefined) sent[name] = String(headers[name]);
    }
    if (authorization !== undefined) sent.authorization = authorization;
    if (namesClient && headers[CLIENT_HEADER]) sent[CLIENT_HEADER] = String(headers[CLIENT_HEADER]);
    sent[SHOP_HEADER] = shop.id;
    return sent;
  }

  returnHeaders(headers: JsonResponse['headers'], caller: Caller): void {
    for (const name of this.options.returned) {
      if (headers[name] !== undefined) caller.setReplyHeader(name, headers[name]);
    }
  }

  returnExtensions(extensions: JsonObject | undefined, context: CallContext): void {
    for (const key of this.options.extensionKeys) {
      if (extensions?.[key] === undefined) continue;
      context.extensions = { ...context.extensions, [key]: extensions[key] };
    }
  }
}
