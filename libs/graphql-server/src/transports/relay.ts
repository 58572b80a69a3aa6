import type { GraphQLFormattedError } from 'graphql';
import { refuse } from '../errors/refuse.js';
import type { Endpoint } from '../operations/endpoint.js';
import type { FormattedPayload, Payload } from '../operations/engine.js';
import type { Caller } from '../service/caller.js';

/** A transport's end of a stream. It hears nothing more once the caller has left. */
export interface Sink {
  next(payload: FormattedPayload): void;
  end(errors?: readonly GraphQLFormattedError[]): void;
}

const MAX_TIMER_MS = 2 ** 31 - 1;

/** Passes a stream's payloads to a sink, until it ends or the caller leaves. */
export async function relay(
  endpoint: Endpoint,
  stream: AsyncIterable<Payload>,
  caller: Caller,
  sink: Sink,
  /** Rejects when the caller may hear no more. */
  check?: () => Promise<void>,
): Promise<void> {
  const iterator = stream[Symbol.asyncIterator]();
  // `for await` would return the iterator only after its next payload, which may never come.
  caller.onCancel(() => void iterator.return?.().catch(() => {}));
  try {
    while (!caller.isCancelled) {
      const step = await iterator.next();
      await check?.();
      if (caller.isCancelled) return;
      if (step.done) return sink.end();
      sink.next(endpoint.format(step.value, caller.requestId));
    }
  } catch (error) {
    if (!caller.isCancelled) sink.end(endpoint.formatThrown(error, caller.requestId));
  } finally {
    caller.cancel();
  }
}

/** The same for a subscription, which also ends when its token expires or its shop closes. */
export function relaySubscription(
  endpoint: Endpoint,
  stream: AsyncIterable<Payload>,
  caller: Caller,
  sink: Sink,
): void {
  let timer: NodeJS.Timeout | undefined;

  function endAt(expiresAt: number): void {
    const remainingMs = expiresAt - Date.now();
    if (remainingMs > 0) {
      timer = setTimeout(endAt, Math.min(remainingMs, MAX_TIMER_MS), expiresAt);
      return;
    }
    const expiry = refuse('UNAUTHENTICATED', 'The token has expired.');
    sink.end(endpoint.formatThrown(expiry, caller.requestId));
    caller.cancel();
  }

  endpoint.metrics.openSubscriptions.inc();
  caller.onCancel(() => {
    clearTimeout(timer);
    endpoint.metrics.openSubscriptions.dec();
  });
  const { expiresAt } = caller.identity;
  if (expiresAt !== undefined && !caller.isCancelled) endAt(expiresAt);
  void relay(endpoint, stream, caller, sink, () => endpoint.readmit(caller));
}
