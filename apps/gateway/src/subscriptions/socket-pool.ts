import type { SubscribePayload } from 'graphql-ws';
import { SubgraphSocket, type EventSink } from './subgraph-socket.js';

/** An event for all of them at once must fit what a subgraph buffers for one connection. */
const SUBSCRIPTIONS_PER_SOCKET = 250;

interface PoolOptions {
  readonly url: string;
  readonly timeoutMs: number;
  readonly onLoss: (cause: unknown) => void;
}

interface PooledSocket {
  readonly socket: SubgraphSocket;
  readonly authorization: string | undefined;
  users: number;
}

/**
 * The WebSockets to one subgraph. Subscribers share them whatever their identity if the subgraph
 * reads a token from each operation; with any other subgraph, those with the same token do.
 * A socket closes when its last subscriber leaves.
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
    authorization: string | undefined,
    sink: EventSink,
  ): Promise<() => void> {
    const pooled = await this.#choose(authorization);
    await pooled.socket.takesTokenPerOperation;
    const extensions = {
      ...payload.extensions,
      ...(pooled.authorization !== authorization && { authorization }),
    };
    const unsubscribe = pooled.socket.subscribe({ ...payload, extensions }, sink);
    return () => {
      unsubscribe();
      this.#leave(pooled);
    };
  }

  close(): void {
    for (const { socket } of this.#sockets) socket.close();
  }

  async #choose(authorization: string | undefined): Promise<PooledSocket> {
    if (authorization === undefined || this.#findRoom(authorization)) {
      return this.#join(authorization);
    }
    const shared = this.#join(undefined);
    if (await shared.socket.takesTokenPerOperation) return shared;
    this.#leave(shared);
    return this.#join(authorization);
  }

  #findRoom(authorization: string | undefined): PooledSocket | undefined {
    for (const pooled of this.#sockets) {
      if (pooled.authorization === authorization && pooled.users < SUBSCRIPTIONS_PER_SOCKET) {
        return pooled;
      }
    }
    return undefined;
  }

  #join(authorization: string | undefined): PooledSocket {
    const pooled = this.#findRoom(authorization) ?? this.#open(authorization);
    pooled.users++;
    return pooled;
  }

  #leave(pooled: PooledSocket): void {
    if (--pooled.users === 0) pooled.socket.close();
  }

  #open(authorization: string | undefined): PooledSocket {
    const { url, timeoutMs, onLoss } = this.#options;
    const onClose = (cause?: unknown): void => {
      this.#sockets.delete(pooled);
      if (cause !== undefined) onLoss(cause);
    };
    const socket = new SubgraphSocket({ url, authorization, timeoutMs, onClose });
    const pooled = { socket, authorization, users: 0 };
    this.#sockets.add(pooled);
    return pooled;
  }
}
