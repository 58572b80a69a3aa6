import type { FastifyRequest } from 'fastify';
import { CloseCode, GRAPHQL_TRANSPORT_WS_PROTOCOL, MessageType, validateMessage } from 'graphql-ws';
import type { Message, SubscribeMessage } from 'graphql-ws';
import type { WebSocket } from 'ws';
import { refuse } from '../errors/refuse.js';
import type { Endpoint } from '../operations/endpoint.js';
import { parseExactJson, stringifyExactJson } from '../operations/exact-json.js';
import { DRAIN_TIMEOUT_MS } from '../service/drain.js';
import type { ConnectionPolicy } from './policy.js';
import { SocketOperation, type SocketClient } from './socket-operation.js';

const INIT_TIMEOUT_MS = 10_000;
const HEARTBEAT_MS = 20_000;
const CLOSE_TIMEOUT_MS = 1000;
const GOING_AWAY = 1001;

/**
 * One client's `graphql-transport-ws` connection. The server of `graphql-ws` cannot cancel an
 * operation that has not yet answered, nor take a prepared one, so only its messages are used.
 */
export class SocketConnection implements SocketClient {
  /** The headers of the upgrade, under the parameters of `connection_init`. */
  headers: Readonly<Record<string, unknown>> = {};
  readonly #socket: WebSocket;
  readonly #operations = new Map<string, SocketOperation>();
  #initTimer: NodeJS.Timeout | undefined;
  #closeTimer: NodeJS.Timeout | undefined;

  constructor(
    socket: WebSocket,
    readonly request: FastifyRequest,
    readonly endpoint: Endpoint,
    readonly policy: ConnectionPolicy,
  ) {
    this.#socket = socket;
  }

  open(): void {
    const socket = this.#socket;
    this.#initTimer = setTimeout(
      () => this.#close(CloseCode.ConnectionInitialisationTimeout, 'No connection_init came.'),
      INIT_TIMEOUT_MS,
    );
    const heartbeat = startHeartbeat(socket);
    const stopListening = this.request.server.service.shutdown.onCancel(() => this.#drain());

    socket.on('message', (data: Buffer) => this.#receive(data.toString()));
    socket.once('close', () => {
      for (const timer of [heartbeat, this.#initTimer, this.#closeTimer]) clearTimeout(timer);
      stopListening();
      this.#cancelAll();
    });
    if (socket.protocol !== GRAPHQL_TRANSPORT_WS_PROTOCOL) {
      const reason = `The subprotocol should be ${GRAPHQL_TRANSPORT_WS_PROTOCOL}.`;
      this.#close(CloseCode.SubprotocolNotAcceptable, reason);
    }
  }

  send(message: object): void {
    const socket = this.#socket;
    const { maxUnreadBytes } = this.policy;
    if (socket.readyState !== socket.OPEN) return;
    if (socket.bufferedAmount <= maxUnreadBytes) return socket.send(stringifyExactJson(message));
    this.request.log.warn({ maxUnreadBytes }, 'cut off a subscriber that does not read');
    socket.terminate();
  }

  #receive(text: string): void {
    if (this.#socket.readyState !== this.#socket.OPEN) return;
    const message = readMessage(text);
    switch (message?.type) {
      case MessageType.ConnectionInit:
        return this.#acknowledge(message.payload);
      case MessageType.Subscribe:
        return this.#subscribe(message);
      case MessageType.Complete:
        return this.#operations.get(message.id)?.cancel();
      case MessageType.Ping:
        return this.send({ type: MessageType.Pong });
      case MessageType.Pong:
        return;
      default:
        return this.#close(CloseCode.BadRequest, 'The message is not one of the protocol.');
    }
  }

  #acknowledge(parameters: Record<string, unknown> | undefined): void {
    if (this.#initTimer === undefined) {
      return this.#close(CloseCode.TooManyInitialisationRequests, 'connection_init came twice.');
    }
    clearTimeout(this.#initTimer);
    this.#initTimer = undefined;
    this.headers = { ...this.request.headers, ...lowerCaseKeys(parameters ?? {}) };
    const offer = this.policy.takesTokenPerOperation && {
      authorizationPerOperation: true,
      shopPerOperation: true,
    };
    this.send({ type: MessageType.ConnectionAck, payload: offer || undefined });
  }

  #subscribe({ id, payload }: SubscribeMessage): void {
    if (this.#initTimer !== undefined) {
      return this.#close(CloseCode.Unauthorized, 'connection_init should come first.');
    }
    if (this.#operations.has(id)) {
      return this.#close(CloseCode.SubscriberAlreadyExists, 'An open operation has this id.');
    }

    const operation = new SocketOperation(this, id, payload);
    const limit = this.policy.maxOperationsPerSocket;
    if (this.#operations.size >= limit) {
      const message = `This connection has reached the limit of ${limit} open subscriptions.`;
      return operation.fail(refuse('RATE_LIMITED', message, { limit }));
    }
    this.#operations.set(id, operation);
    operation.onCancel(() => {
      this.#operations.delete(id);
      if (this.request.server.service.shutdown.isCancelled) this.#closeIfAnswered();
    });
    void operation.start();
  }

  #drain(): void {
    this.#closeTimer ??= setTimeout(() => this.#socket.terminate(), DRAIN_TIMEOUT_MS);
    this.#closeIfAnswered();
  }

  /** Subscriptions get no `complete`, so that their clients subscribe anew elsewhere. */
  #closeIfAnswered(): void {
    if (this.#socket.readyState !== this.#socket.OPEN) return;
    for (const operation of this.#operations.values()) if (!operation.isSubscription) return;
    this.#close(GOING_AWAY, 'The server is closing.');
  }

  #close(code: number, reason: string): void {
    this.#socket.close(code, reason);
    clearTimeout(this.#closeTimer);
    this.#closeTimer = setTimeout(() => this.#socket.terminate(), CLOSE_TIMEOUT_MS);
    this.#cancelAll();
  }

  #cancelAll(): void {
    for (const operation of this.#operations.values()) operation.cancel();
  }
}

/** Drops a peer that vanished without closing: one that leaves a ping unanswered until the next. */
function startHeartbeat(socket: WebSocket): NodeJS.Timeout {
  let hasAnswered = true;
  socket.on('pong', () => (hasAnswered = true));
  return setInterval(() => {
    if (!hasAnswered) return socket.terminate();
    hasAnswered = false;
    socket.ping();
  }, HEARTBEAT_MS);
}

function readMessage(text: string): Message | undefined {
  try {
    // The protocol requires a `query`, which a persisted query leaves out.
    const sent = parseExactJson(text) as { type?: unknown; payload?: object };
    if (sent.type !== MessageType.Subscribe) return validateMessage(sent);
    validateMessage({ ...sent, payload: { query: '' } });
    return sent as SubscribeMessage;
  } catch {
    return undefined;
  }
}

function lowerCaseKeys(object: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(object).map(([key, value]) => [key.toLowerCase(), value]),
  );
}
