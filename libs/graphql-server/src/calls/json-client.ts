import type { FastifyInstance } from 'fastify';
import { Histogram, type Registry } from 'prom-client';
import { Pool, type Dispatcher } from 'undici';
import { DURATION_BUCKETS } from '../observability/metrics.js';
import type { Caller } from '../service/caller.js';
import type { Cancellation } from '../service/cancellation.js';
import { CallFailure } from './call-failure.js';
import { Call } from './call.js';
import { forwardedHeaders } from './forwarded-headers.js';
import type { JsonResponse } from './json-response.js';
import { createSpreadLookup } from './spread-lookup.js';

export interface JsonClientOptions {
  /** The other service, as messages and metrics name it. */
  readonly name: string;
  /** Only its origin is used. */
  readonly url: string;
  readonly timeoutMs?: number;
}

export interface JsonRequest {
  readonly method: Dispatcher.HttpMethod;
  readonly path: string;
  /** JSON text. */
  readonly body?: string;
  readonly headers?: Readonly<Record<string, string | undefined>>;
  /** Only a read is ever sent twice or cancelled. */
  readonly isRead: boolean;
  /** Whom the call is for. A read is cancelled when they leave. */
  readonly caller?: Caller;
  /** For a read that serves several: what cancels it in place of the caller. Null for nothing. */
  readonly until?: Cancellation | null;
  /** A body that this accepts is not parsed. */
  readonly verbatim?: (text: string) => boolean;
  /** Takes each line of a successful answer as it arrives. */
  readonly onLine?: (line: string) => void;
}

export interface JsonClient {
  /** Resolves with any status. Rejects with a `CallFailure`. */
  request(request: JsonRequest): Promise<JsonResponse>;
  /** Waits for the calls in flight. */
  close(): Promise<void>;
}

const MAX_CONNECTIONS = 256;
/** A replica that was added gets its share as connections are renewed. */
const CONNECTION_LIFETIME_MS = 60_000;
/** Below any useful shutdown delay, so that a replica that stops has no idle connection left. */
const IDLE_LIFETIME_MS = 4000;

/** Calls another service over a pool of kept-alive connections, which closes with the app. */
export function createJsonClient(
  app: FastifyInstance,
  { name, url, timeoutMs = 10_000 }: JsonClientOptions,
): JsonClient {
  const { metrics, tracing } = app.service;
  const durations = findDurations(metrics);
  const { origin } = new URL(url);
  const poolOptions = {
    connections: MAX_CONNECTIONS,
    keepAliveMaxTimeout: IDLE_LIFETIME_MS,
    connect: { lookup: createSpreadLookup(), autoSelectFamily: true, timeout: timeoutMs },
    // Each call has one timer of its own.
    headersTimeout: 0,
    bodyTimeout: 0,
  };
  const pool = new Pool(origin, { ...poolOptions, clientTtl: CONNECTION_LIFETIME_MS });
  // When one kept-alive socket is dead its neighbours often are too, so a retry gets a new one.
  const retryPool = new Pool(origin, poolOptions);

  function request(sent: JsonRequest): Promise<JsonResponse> {
    const { method, path, body, isRead, caller, until = caller, verbatim, onLine } = sent;
    const startedAt = performance.now();
    const span = caller?.span && tracing?.startClientSpan(caller.span, `call ${name}`);
    const headers: Record<string, string | undefined> = { accept: 'application/json' };
    if (body !== undefined) headers['content-type'] = 'application/json';
    Object.assign(headers, sent.headers, caller && forwardedHeaders(caller, span));

    function record(outcome: string): void {
      durations.observe({ subgraph: name, outcome }, (performance.now() - startedAt) / 1000);
      if (span) tracing?.endSpan(span, outcome !== 'answered');
    }

    return new Promise((resolve, reject) => {
      new Call({
        pool,
        request: { method, path, headers, body, idempotent: false },
        timeoutMs,
        retryPool: isRead ? retryPool : undefined,
        until: isRead && until ? until : undefined,
        verbatim,
        onLine,
        onAnswer(response) {
          record(response.status < 500 ? 'answered' : 'failed');
          resolve(response);
        },
        onFailure(reason, cause) {
          record(reason);
          const line = { requestId: headers['x-request-id'], subgraph: name, reason, err: cause };
          if (reason !== 'cancelled') app.log.warn(line, 'subgraph call failed');
          reject(new CallFailure(name, reason));
        },
      }).send();
    });
  }

  let closing: Promise<void> | undefined;
  function close(): Promise<void> {
    app.server.off('close', closeWithApp);
    return (closing ??= pool.close().then(() => retryPool.close()));
  }

  // Fastify takes no hook once it listens, and a gateway makes new clients on every reload.
  const closeWithApp = (): void => void close();
  app.server.setMaxListeners(0).once('close', closeWithApp);
  return { request, close };
}

function findDurations(registry: Registry): Histogram {
  const name = 'pannier_subgraph_request_duration_seconds';
  return (
    (registry.getSingleMetric(name) as Histogram | undefined) ??
    new Histogram({
      name,
      help: 'The time of each call to a subgraph.',
      labelNames: ['subgraph', 'outcome'],
      buckets: DURATION_BUCKETS,
      registers: [registry],
    })
  );
}
