import type { Span } from '@opentelemetry/api';
import { fastify } from 'fastify';
import type { FastifyBaseLogger, FastifyInstance, FastifyRequest } from 'fastify';
import type { Registry } from 'prom-client';
import { answerError, answerUnknownRoute } from '../errors/answer-error.js';
import { createAuthenticator, type Authenticate } from '../identity/authenticate.js';
import { createLogger, QuietLogController } from '../observability/logger.js';
import { serveMetrics } from '../observability/metrics.js';
import { observeRequests } from '../observability/observe-requests.js';
import { readRequestId } from '../observability/request-id.js';
import type { Tracing } from '../observability/tracing.js';
import type { ServiceSettings } from '../settings/service-settings.js';
import { assumeShop, type FindShop } from '../shops/shop.js';
import { Cancellation } from './cancellation.js';
import { drainOnClose } from './drain.js';
import { serveHealth } from './health.js';
import { spareUploads } from './streamed-bodies.js';
import { WebSocketOnlyUpgrade } from './upgrade.js';

export interface ServiceOptions {
  readonly name: string;
  readonly settings: ServiceSettings;
  /** Only for the service that faces the public. */
  readonly exposure?: Exposure;
}

export interface Exposure {
  readonly maxBodyBytes: number;
  /** The addresses and ranges whose `X-Forwarded-*` headers are believed. */
  readonly trustedProxies: readonly string[];
  /** Rejects unless the request may read /metrics. */
  readonly guardMetrics: (request: FastifyRequest) => Promise<void>;
}

export interface Service {
  readonly name: string;
  readonly settings: ServiceSettings;
  readonly authenticate: Authenticate;
  /** Takes any handle for an open shop, until the service puts its own here. */
  findShop: FindShop;
  readonly metrics: Registry;
  readonly tracing: Tracing | undefined;
  /** Whether it asks for no more requests. It may still serve them. */
  isStopping: boolean;
  /** Is cancelled when the service begins to close. */
  readonly shutdown: Cancellation;
  /** The service is not ready while this rejects. */
  checkReady?: () => unknown;
}

declare module 'fastify' {
  interface FastifyInstance {
    service: Service;
  }
  interface FastifyRequest {
    span: Span | undefined;
    /** The type and name of its GraphQL operation, for the log. */
    operationTitle: string | undefined;
    /** Set once its shop is known. */
    shopId: string | undefined;
  }
  interface FastifyContextConfig {
    /** The route is neither rate limited nor shed, and is logged only at `debug`. */
    isExempt?: boolean;
  }
}

/** Above the public limit, since a gateway adds to what a client sent. */
const INNER_MAX_BODY_BYTES = 4 * 1024 * 1024;
const REQUEST_ARRIVAL_TIMEOUT_MS = 30_000;
/** Frees a response that its client never reads. Subscriptions have heartbeats. */
const SILENCE_TIMEOUT_MS = 120_000;

/** A Fastify instance with what every service has: logs, health, metrics, errors and identity. */
export async function createService(options: ServiceOptions): Promise<FastifyInstance> {
  const { name, settings, exposure } = options;
  const log: FastifyBaseLogger = await createLogger(name, settings);
  const authenticate = createAuthenticator(settings, { acceptsServices: !exposure, log });

  const app = fastify({
    loggerInstance: log,
    logController: new QuietLogController(),
    genReqId: readRequestId,
    bodyLimit: exposure?.maxBodyBytes ?? INNER_MAX_BODY_BYTES,
    trustProxy: exposure?.trustedProxies.length ? [...exposure.trustedProxies] : false,
    requestTimeout: REQUEST_ARRIVAL_TIMEOUT_MS,
    connectionTimeout: SILENCE_TIMEOUT_MS,
    return503OnClosing: false,
    routerOptions: { maxParamLength: 1024 },
    frameworkErrors: answerError,
    http: { IncomingMessage: WebSocketOnlyUpgrade },
  });

  const tracing = await startTracingIfAsked(name, settings);
  const metrics = serveMetrics(app, exposure?.guardMetrics);
  const shutdown = new Cancellation();
  const service = { name, settings, authenticate, metrics, tracing, shutdown };
  app.decorate('service', { ...service, findShop: assumeShop, isStopping: false });
  app.decorateRequest('span');
  app.decorateRequest('operationTitle');
  app.decorateRequest('shopId');
  app.setErrorHandler(answerError);
  app.setNotFoundHandler(answerUnknownRoute);
  app.addHook('onClose', async () => tracing?.close());

  spareUploads(app.server);
  drainOnClose(app, observeRequests(app));
  serveHealth(app);
  return app;
}

/** The same, with its routes. If `setUp` fails, all that it had opened is closed. */
export async function buildService(
  options: ServiceOptions,
  setUp: (app: FastifyInstance) => Promise<void>,
): Promise<FastifyInstance> {
  const app = await createService(options);
  try {
    await setUp(app);
    return app;
  } catch (error) {
    await app.close();
    throw error;
  }
}

/** The SDK is slow to load, so a service that does not trace never loads it. */
async function startTracingIfAsked(
  name: string,
  settings: ServiceSettings,
): Promise<Tracing | undefined> {
  const endpoint = settings.OTEL_EXPORTER_OTLP_ENDPOINT;
  if (endpoint === undefined || settings.OTEL_SDK_DISABLED) return undefined;
  const { startTracing } = await import('../observability/tracing.js');
  return startTracing(name, endpoint, settings);
}
