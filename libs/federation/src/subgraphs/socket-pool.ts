import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_SHOP, SHOP_HEADER } from '@pannier/graphql-server';
import type { FastifyBaseLogger } from 'fastify';
import type { SubscribePayload } from 'graphql-ws';
import type { RequestHeaders } from './pass-through.js';
import { SubgraphSocket, type EventSink, type SocketOptions } from './subgraph-socket.js';

/** An event for all of them at once must fit what a subgraph buffers for one connection. */
const SUBSCRIPTIONS_PER_SOCKET = 250;

type PoolOptions = Omit<SocketOptions, 'headers' | 'onClose'> & { readonly log: FastifyBaseLogger };

interface PooledSocket {
  readonly socket: SubgraphSocket;
  readonly headers: RequestHeaders;
  users: number;
}

/**
 * The WebSockets to one subgraph. Subscribers share them if their headers are the same, apart from
 * a token or a shop that the subgraph reads from each operation. A socket closes when its last
 * subscriber leaves.
 */
export class SocketPool {
  readonly #options: PoolOptions;
  readonly #sockets = new Set<PooledSocket>();

  constructor(options: PoolOptions) {
    this.#options = options;
  }

  /** Resolves to the function that unsubscribes, which must be called once, however it ends. */
  async subscribe(
    payload: SubscribePayload,
    headers: RequestHeaders,
    sink: EventSink,
  ): Promise<() => void> {
    const pooled = await this.#choose(headers);
    await pooled.socket.headersPerOperation;
    const own = Object.entries(headers).filter(([name, value]) => pooled.headers[name] !== value);
    const extensions = { ...payload.extensions, ...Object.fromEntries(own) };
    const unsubscribe = pooled.socket.subscribe({ ...payload, extensions }, sink);
    return () => {
      unsubscribe();
      this.#leave(pooled);
    };
  }

  close(): void {
    for (const { socket } of this.#sockets) socket.close();
  }

  async #choose(headers: RequestHeaders): Promise<PooledSocket> {
    const widest = without(['authorization', SHOP_HEADER], headers);
    if (isDeepStrictEqual(widest, headers) || this.#findRoom(headers)) return this.#join(headers);

    const shared = this.#join(widest);
    const needed = without(await shared.socket.headersPerOperation, headers);
    if (isDeepStrictEqual(needed, widest)) return shared;
    this.#leave(shared);
    return this.#join(needed);
  }

  #findRoom(headers: RequestHeaders): PooledSocket | undefined {
    for (const pooled of this.#sockets) {
      const hasRoom = pooled.users < SUBSCRIPTIONS_PER_SOCKET;
      if (hasRoom && isDeepStrictEqual(pooled.headers, headers)) return pooled;
    }
    return undefined;
  }

  #join(headers: RequestHeaders): PooledSocket {
    const pooled = this.#findRoom(headers) ?? this.#open(headers);
    pooled.users++;
    return pooled;
  }

  #leave(pooled: PooledSocket): void {
    if (--pooled.users === 0) pooled.socket.close();
  }

  #open(headers: RequestHeaders): PooledSocket {
    const { name, url, timeoutMs, log } = this.#options;
    const onClose = (cause?: unknown): void => {
      this.#sockets.delete(pooled);
      if (cause !== undefined) log.warn({ subgraph: name, err: cause }, 'subscription socket lost');
    };
    const socket = new SubgraphSocket({ name, url, headers, timeoutMs, onClose });
    const pooled = { socket, headers, users: 0 };
    this.#sockets.add(pooled);
    return pooled;
  }
}

/** Without a shop, a socket is the default shop's. */
function without(names: readonly string[], headers: RequestHeaders): RequestHeaders {
  const kept = Object.entries(headers).filter(([name]) => !names.includes(name));
  return { [SHOP_HEADER]: DEFAULT_SHOP, ...Object.fromEntries(kept) };
}
