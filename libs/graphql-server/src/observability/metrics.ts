import type { FastifyInstance, FastifyRequest } from 'fastify';
import { collectDefaultMetrics, Registry } from 'prom-client';

export const DURATION_BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 2.5, 10];

/** Their collectors cannot be stopped, so all the services of a process share one set. */
let processMetrics: Registry | undefined;

/** Serves /metrics, and gives the registry that it reads. */
export function serveMetrics(
  app: FastifyInstance,
  guard?: (request: FastifyRequest) => Promise<void>,
): Registry {
  const own = new Registry();
  const shared = (processMetrics ??= collectProcessMetrics());

  app.get('/metrics', { config: { isExempt: true } }, async (request, reply) => {
    await guard?.(request);
    const text = await Registry.merge([own, shared]).metrics();
    return reply.type(own.contentType).header('cache-control', 'no-store').send(text);
  });
  return own;
}

function collectProcessMetrics(): Registry {
  const register = new Registry();
  collectDefaultMetrics({ register });
  return register;
}
