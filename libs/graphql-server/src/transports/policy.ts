import type { FastifyRequest } from 'fastify';

/** What a service allows its connections. */
export interface ConnectionPolicy {
  /** Operations that may be open at once on one WebSocket. */
  readonly maxOperationsPerSocket: number;
  /** A subscriber is cut off when more than this waits for it to read. */
  readonly maxUnreadBytes: number;
  /** Whether a WebSocket operation may bring its own token and shop, as those of a gateway do. */
  readonly takesTokenPerOperation: boolean;
  /** Whether one POST may bring the operations of many callers, past any limit on requests. */
  readonly takesBatches?: boolean;
  /** Whether pages of another origin may open a WebSocket. */
  readonly allowsOrigin: (origin: string) => boolean;
  /** Refuses an operation on a WebSocket by throwing. It is given the request that opened it. */
  readonly admitOperation?: (request: FastifyRequest) => Promise<void> | undefined;
}

/** A gateway puts all its subscribers on a few connections, so these bounds are wide. */
export const subgraphPolicy: ConnectionPolicy = {
  maxOperationsPerSocket: 100_000,
  maxUnreadBytes: 64 * 1024 * 1024,
  takesTokenPerOperation: true,
  takesBatches: true,
  allowsOrigin: () => false,
};
