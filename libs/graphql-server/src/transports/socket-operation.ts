import type { Span } from '@opentelemetry/api';
import type { FastifyRequest } from 'fastify';
import { OperationTypeNode, type GraphQLFormattedError } from 'graphql';
import { MessageType } from 'graphql-ws';
import { TRACE_HEADER } from '../observability/operation-trace.js';
import { adoptRequestId } from '../observability/request-id.js';
import type { Endpoint } from '../operations/endpoint.js';
import { isStream, type FormattedPayload } from '../operations/engine.js';
import { isObject, readParameters, refuseRequest } from '../operations/parameters.js';
import { Caller, readClientName } from '../service/caller.js';
import { Cancellation } from '../service/cancellation.js';
import { readShopHandle, SHOP_HEADER } from '../shops/shop.js';
import type { ConnectionPolicy } from './policy.js';
import { relaySubscription, type Sink } from './relay.js';

/** What an operation needs of its connection. */
export interface SocketClient {
  readonly request: FastifyRequest;
  readonly endpoint: Endpoint;
  readonly policy: ConnectionPolicy;
  readonly headers: Readonly<Record<string, unknown>>;
  send(message: object): void;
}

/** One operation on a WebSocket. It is cancelled when it ends, whichever side ends it. */
export class SocketOperation extends Cancellation implements Sink {
  isSubscription = false;
  readonly #client: SocketClient;
  readonly #id: string;
  readonly #payload: unknown;
  /** What a gateway says about this one operation, in place of headers. */
  readonly #forwarded: Readonly<Record<string, unknown>>;
  readonly #requestId: string;

  constructor(client: SocketClient, id: string, payload: unknown) {
    super();
    this.#client = client;
    this.#id = id;
    this.#payload = payload;
    const extensions =
      isObject(payload) && client.policy.takesTokenPerOperation && payload.extensions;
    this.#forwarded = isObject(extensions) ? extensions : {};
    this.#requestId = adoptRequestId(this.#forwarded.requestId);
  }

  async start(): Promise<void> {
    const { request, endpoint, policy } = this.#client;
    const { log, service } = request.server;
    const requestId = this.#requestId;
    const span = service.tracing?.startServerSpan(this.#forwarded, requestId);
    let title: string | undefined;
    let shop: string | undefined;
    try {
      await policy.admitOperation?.(request);
      const parameters = readParameters(this.#payload);
      const caller = await this.#identify(span);
      shop = caller.shop.id;
      if (this.isCancelled) return;

      const operation = endpoint.prepare(parameters);
      title = operation.title;
      this.isSubscription = operation.type === OperationTypeNode.SUBSCRIPTION;
      const outcome = await operation.execute(caller, parameters.variables);
      if (isStream(outcome)) return relaySubscription(endpoint, outcome, caller, this);

      const result = endpoint.format(outcome, requestId);
      if (result.data === undefined) return this.end(result.errors);
      this.next(result);
      this.end();
    } catch (error) {
      this.fail(error);
    } finally {
      log.info({ requestId, shop, operation: title }, 'WebSocket operation');
      span
        ?.updateName('WebSocket /graphql')
        .setAttributes({ 'graphql.operation': title, 'pannier.shop': shop })
        .end();
    }
  }

  next(payload: FormattedPayload): void {
    if (!this.isCancelled) this.#client.send({ id: this.#id, type: MessageType.Next, payload });
  }

  end(errors?: readonly GraphQLFormattedError[]): void {
    if (this.isCancelled) return;
    const type = errors ? MessageType.Error : MessageType.Complete;
    this.#client.send({ id: this.#id, type, payload: errors });
    this.cancel();
  }

  fail(error: unknown): void {
    if (!this.isCancelled) this.end(this.#client.endpoint.formatThrown(error, this.#requestId));
  }

  /** The token and the shop are checked for each operation, since a connection can outlive them. */
  async #identify(span: Span | undefined): Promise<Caller> {
    const { headers, request } = this.#client;
    const authorization = this.#forwarded.authorization ?? headers.authorization ?? undefined;
    if (authorization !== undefined && typeof authorization !== 'string') {
      throw refuseRequest('"authorization" should be a string.');
    }
    // The header comes before the connection's parameter, since a proxy may have set it.
    const handle =
      this.#forwarded[SHOP_HEADER] ?? request.headers[SHOP_HEADER] ?? headers[SHOP_HEADER];
    const { service } = request.server;
    const caller = new Caller({
      requestId: this.#requestId,
      shop: await service.findShop(readShopHandle(handle), request.hostname),
      identity: await service.authenticate(authorization),
      authorization,
      // Not the connection's parameters, with which a client could forge what a proxy sets.
      headers: request.headers,
      clientName: readClientName(headers),
      span,
      wantsTrace: (this.#forwarded[TRACE_HEADER] ?? headers[TRACE_HEADER]) === '1',
    });
    this.onCancel(() => caller.cancel());
    return caller;
  }
}
