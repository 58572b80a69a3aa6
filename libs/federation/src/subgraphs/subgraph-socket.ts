import { parseExactJson, SHOP_HEADER, stringifyExactJson } from '@pannier/graphql-server';
import {
  GRAPHQL_TRANSPORT_WS_PROTOCOL,
  MessageType,
  validateMessage,
  type Message,
  type SubscribePayload,
} from 'graphql-ws';
import { WebSocket } from 'ws';
import { readAnswer, type Answer } from '../data/answer.js';
import type { RequestHeaders } from './pass-through.js';

export interface EventSink {
  onEvent(event: Answer): void;
  /** The subgraph ended the subscription, with errors if it refused it. */
  onEnd(errors: Answer['errors']): void;
  /** The connection broke or fell silent, so events may have been missed. */
  onLoss(): void;
}

export interface SocketOptions {
  readonly name: string;
  readonly url: string;
  /** They hold for the whole connection. Without `authorization`, it is a guest's. */
  readonly headers: RequestHeaders;
  /** How long the subgraph may take to accept the connection or to answer a ping. */
  readonly timeoutMs: number;
  /** Called once. A cause is given unless the socket was closed on purpose. */
  readonly onClose: (cause?: unknown) => void;
}

const OFFERS = [
  ['authorizationPerOperation', 'authorization'],
  ['shopPerOperation', SHOP_HEADER],
] as const;

/**
 * One WebSocket to a subgraph, carrying many subscriptions. It never reconnects, because nobody
 * would learn of the events missed meanwhile.
 *
 * The client of `graphql-ws` is not used: it keeps a promise for each subscription that a socket
 * ever carried, and a shared socket may stay open for weeks.
 */
export class SubgraphSocket {
  /** The headers that the subgraph's handshake offers to read from each operation. */
  readonly headersPerOperation: Promise<readonly string[]>;
  readonly #options: SocketOptions;
  readonly #webSocket: WebSocket;
  readonly #heartbeat: NodeJS.Timeout;
  readonly #sinks = new Map<string, EventSink>();
  #settleHandshake: (headersPerOperation: readonly string[]) => void = () => {};
  #subscriptionCount = 0;
  #wasHeard = false;
  #isClosed = false;

  constructor(options: SocketOptions) {
    const { url, headers, timeoutMs } = options;
    this.#options = options;
    this.headersPerOperation = new Promise((resolve) => (this.#settleHandshake = resolve));
    this.#heartbeat = setInterval(() => this.#checkPulse(), timeoutMs);
    this.#webSocket = new WebSocket(url, GRAPHQL_TRANSPORT_WS_PROTOCOL, {
      perMessageDeflate: false,
      headers,
    })
      .on('open', () => this.#send({ type: MessageType.ConnectionInit, payload: headers }))
      .on('message', (data: Buffer) => this.#receive(data))
      .on('error', (error) => this.close(error))
      .on('close', (code) => this.close(new Error(`The subgraph closed the socket with ${code}.`)));
  }

  /** Call it once the handshake has settled. Returns the function that unsubscribes. */
  subscribe(payload: SubscribePayload, sink: EventSink): () => void {
    const id = String(this.#subscriptionCount++);
    if (this.#isClosed) sink.onLoss();
    else this.#sinks.set(id, sink);
    this.#send({ id, type: MessageType.Subscribe, payload });
    return () => {
      if (this.#sinks.delete(id)) this.#send({ id, type: MessageType.Complete });
    };
  }

  close(cause?: unknown): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    clearInterval(this.#heartbeat);
    this.#settleHandshake([]);
    this.#options.onClose(cause);
    // A subgraph that has failed may never answer a closing handshake.
    if (cause === undefined) this.#webSocket.close(1000);
    else this.#webSocket.terminate();
    for (const id of this.#sinks.keys()) this.#take(id)?.onLoss();
  }

  #send(message: Message): void {
    if (this.#webSocket.readyState === WebSocket.OPEN)
      this.#webSocket.send(stringifyExactJson(message));
  }

  #receive(data: Buffer): void {
    this.#wasHeard = true;
    try {
      this.#handle(validateMessage(parseExactJson(data.toString())));
    } catch (error) {
      this.close(error);
    }
  }

  #handle(message: Message): void {
    const { name } = this.#options;
    switch (message.type) {
      case MessageType.ConnectionAck:
        return this.#settleHandshake(
          OFFERS.flatMap(([offer, header]) => (message.payload?.[offer] === true ? header : [])),
        );
      case MessageType.Ping:
        return this.#send({ type: MessageType.Pong });
      case MessageType.Next:
        return this.#sinks.get(message.id)?.onEvent(readAnswer(name, { ...message.payload }));
      case MessageType.Error:
        return this.#take(message.id)?.onEnd(readAnswer(name, { errors: message.payload }).errors);
      case MessageType.Complete:
        return this.#take(message.id)?.onEnd(undefined);
      default:
        return;
    }
  }

  #take(id: string): EventSink | undefined {
    const sink = this.#sinks.get(id);
    this.#sinks.delete(id);
    return sink;
  }

  #checkPulse(): void {
    if (!this.#wasHeard) {
      return this.close(new Error(`The subgraph was silent for ${this.#options.timeoutMs} ms.`));
    }
    this.#wasHeard = false;
    this.#send({ type: MessageType.Ping });
  }
}
