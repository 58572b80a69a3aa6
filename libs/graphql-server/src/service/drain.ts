import type { FastifyInstance } from 'fastify';

/** Longer than a subgraph call may take. */
export const DRAIN_TIMEOUT_MS = 15_000;
const SWEEP_INTERVAL_MS = 25;

/**
 * Makes `app.close()` end subscriptions and wait for requests, and for nothing else. Node alone
 * would also wait for each kept-alive connection that was busy when closing began.
 */
export function drainOnClose(app: FastifyInstance, countOpenRequests: () => number): void {
  const { server } = app;

  app.addHook('preClose', (done) => {
    app.service.shutdown.leave();
    const deadline = Date.now() + DRAIN_TIMEOUT_MS;
    const sweeper = setInterval(() => {
      if (countOpenRequests() === 0 || Date.now() > deadline) server.closeAllConnections();
    }, SWEEP_INTERVAL_MS).unref();
    server.once('close', () => clearInterval(sweeper));
    done();
  });
}
