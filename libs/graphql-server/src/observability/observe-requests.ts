import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Histogram } from 'prom-client';
import { DURATION_BUCKETS } from './metrics.js';
import { REQUEST_ID_HEADER } from './request-id.js';

/** nginx's status for a client that hung up before the answer began. */
const CLIENT_LEFT = 499;

/**
 * Gives each request its log line, its metrics and its span. They name the route and never the URL,
 * which may hold a cart's id and has no bound. Returns a count of the requests in flight.
 */
export function observeRequests(app: FastifyInstance): () => number {
  const { metrics, tracing } = app.service;
  const durations = new Histogram({
    name: 'pannier_http_request_duration_seconds',
    help: 'The time from the start of a request to the end of its response.',
    labelNames: ['method', 'route', 'status'],
    buckets: DURATION_BUCKETS,
    registers: [metrics],
  });
  let openRequests = 0;

  app.addHook('onRequest', (request, reply, done) => {
    reply.header(REQUEST_ID_HEADER, request.id);
    // Each operation on a WebSocket is observed by itself.
    if (request.headers.upgrade?.toLowerCase() === 'websocket') return done();

    const startedAt = performance.now();
    openRequests += 1;
    if (tracing !== undefined && !request.routeOptions.config.isExempt) {
      request.span = tracing.startServerSpan(request.headers, request.id);
    }
    // Unlike Fastify's `onResponse`, this also comes for streams and for clients that hang up.
    reply.raw.on('close', () => {
      openRequests -= 1;
      record(request, reply, performance.now() - startedAt);
    });
    done();
  });

  function record(request: FastifyRequest, reply: FastifyReply, elapsedMs: number): void {
    const { method, operationTitle: operation, shopId: shop, span } = request;
    const { url: route = 'unknown', config } = request.routeOptions;
    const status = reply.raw.headersSent ? reply.statusCode : CLIENT_LEFT;

    durations.observe({ method, route, status }, elapsedMs / 1000);
    const line = { method, route, shop, operation, status, ms: Math.round(elapsedMs * 10) / 10 };
    request.log[config.isExempt ? 'debug' : 'info'](line, 'request');

    span?.updateName(`${method} ${route}`).setAttributes({
      'http.request.method': method,
      'http.route': route,
      'http.response.status_code': status,
      'graphql.operation': operation,
      'pannier.shop': shop,
    });
    if (span) tracing?.endSpan(span, status >= 500);
  }

  return () => openRequests;
}
