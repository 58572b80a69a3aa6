import type { IncomingHttpHeaders } from 'node:http';
import type { Span } from '@opentelemetry/api';
import type { Currency } from '@pannier/money';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { isShopCredential } from '../identity/authenticate.js';
import { guest, type Identity } from '../identity/identity.js';
import { OperationTrace, TRACE_HEADER } from '../observability/operation-trace.js';
import { admit } from '../shops/admit.js';
import { readShopHandle, type Shop, SHOP_HEADER } from '../shops/shop.js';
import { Cancellation } from './cancellation.js';

interface CallerFacts {
  readonly requestId: string;
  readonly shop: Shop;
  readonly identity?: Identity;
  readonly authorization?: string;
  readonly headers?: IncomingHttpHeaders;
  readonly reply?: FastifyReply;
  readonly clientName?: string;
  readonly span?: Span;
  readonly wantsTrace?: boolean;
}

/** Whoever waits for one request or one subscription, on any transport, and may be in its shop. */
export class Caller extends Cancellation {
  readonly requestId: string;
  readonly shop: Shop;
  readonly identity: Identity;
  /** The `Authorization` header that proved the identity, to pass on to a subgraph. */
  readonly authorization: string | undefined;
  /** Those of the request, or of the upgrade that opened its WebSocket. */
  readonly headers: IncomingHttpHeaders;
  /** What the client calls itself. Anyone can send anything here. */
  readonly clientName: string | undefined;
  /** The request's OpenTelemetry span, when tracing is on. */
  readonly span: Span | undefined;
  /** Set when an admin sent `x-pannier-trace: 1`. */
  readonly trace: OperationTrace | undefined;
  readonly #reply: FastifyReply | undefined;

  constructor({ requestId, shop, identity = guest, ...facts }: CallerFacts) {
    super();
    admit(identity, shop);
    this.requestId = requestId;
    this.shop = shop;
    this.identity = identity;
    this.authorization = isShopCredential(facts.authorization) ? facts.authorization : undefined;
    this.headers = facts.headers ?? {};
    this.#reply = facts.reply;
    this.clientName = facts.clientName;
    this.span = facts.span;
    this.trace = facts.wantsTrace && identity.role === 'admin' ? new OperationTrace() : undefined;
  }

  get currency(): Currency {
    if (this.shop.currency) return this.shop.currency;
    throw new Error(`This service does not know the currency of the shop "${this.shop.id}".`);
  }

  /** A traced request joins no batch of another, so that its counts and spans are its own. */
  get sharesWork(): boolean {
    return this.trace === undefined && this.span?.isRecording() !== true;
  }

  /** The same caller in another shop, for work that is neither cancelled nor traced by itself. */
  in(shop: Shop): Caller {
    const { requestId, identity, authorization, span } = this;
    return new Caller({ requestId, shop, identity, authorization, span });
  }

  /** Does nothing on a WebSocket, or once the reply has begun. Fastify adds up `set-cookie`. */
  setReplyHeader(name: string, value: string | string[]): void {
    if (this.#reply?.sent !== false) return;
    // To replace these would let a cache keep what an earlier value forbade.
    const earlier = (name === 'vary' || name === 'cache-control') && this.#reply.getHeader(name);
    const all = earlier && new Set([earlier, value].join().split(/\s*,\s*/));
    this.#reply.header(name, all ? [...all].join(', ') : value);
  }
}

/** What an HTTP request has in common with one that came in a batch. */
export interface IncomingRequest extends Pick<
  FastifyRequest,
  'server' | 'id' | 'hostname' | 'headers' | 'body' | 'span'
> {
  shopId?: string;
  operationTitle?: string;
}

export async function identifyShop(request: IncomingRequest): Promise<Shop> {
  const handle = readShopHandle(request.headers[SHOP_HEADER]);
  const shop = await request.server.service.findShop(handle, request.hostname);
  request.shopId = shop.id;
  return shop;
}

/** The caller of an HTTP request, who cancels by hanging up. Rejects for a bad token or shop. */
export async function identifyCaller(
  request: FastifyRequest,
  reply: FastifyReply,
  /** It is called once the request's shop is known. */
  readAuthorization = ({ headers }: FastifyRequest) => headers.authorization,
): Promise<Caller> {
  const shop = await identifyShop(request);
  const caller = await identify(request, shop, readAuthorization(request), reply);
  const response = reply.raw;
  if (response.destroyed) caller.cancel();
  response.on('close', () => {
    if (!response.writableFinished) caller.cancel();
  });
  return caller;
}

export async function identify(
  { server, id, headers, span }: IncomingRequest,
  shop: Shop,
  authorization: string | undefined,
  reply?: FastifyReply,
): Promise<Caller> {
  return new Caller({
    requestId: id,
    shop,
    identity: await server.service.authenticate(authorization),
    authorization,
    headers,
    reply,
    clientName: readClientName(headers),
    span,
    wantsTrace: headers[TRACE_HEADER] === '1',
  });
}

/** From HTTP headers, or from the parameters of a WebSocket connection. */
export function readClientName(headers: Readonly<Record<string, unknown>>): string | undefined {
  const name = headers['apollographql-client-name'] ?? headers['graphql-client-name'];
  return typeof name === 'string' ? name : undefined;
}
