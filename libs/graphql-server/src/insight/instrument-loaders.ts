import type { Instrumentation } from '@pannier/loader';
import type { FastifyInstance } from 'fastify';
import { Counter, Histogram, type Registry } from 'prom-client';
import type { Caller } from '../service/caller.js';
import type { Tracing } from './tracing.js';

const UNNAMED = 'unnamed';

/**
 * Gives each request the instrumentation for its loaders. Without a caller it gives the one for
 * batches that requests share. Call it once for a service, as it registers metrics.
 */
export function instrumentLoaders(app: FastifyInstance): (caller?: Caller) => Instrumentation {
  const { metrics, tracing } = app.service;
  const measured = measureLoaders(metrics);
  return (caller) =>
    caller === undefined || caller.sharesWork ? measured : traceLoaders(measured, caller, tracing);
}

function measureLoaders(registry: Registry): Instrumentation {
  // A load is too frequent for the cost of a labelled counter, so it adds to a plain number.
  const loads = new Map<string, { hit: number; miss: number }>();
  new Counter({
    name: 'pannier_loader_loads_total',
    help: "Loads, by whether the request's own cache had the key.",
    labelNames: ['loader', 'cache'],
    registers: [registry],
    collect() {
      for (const [loader, { hit, miss }] of loads) {
        this.inc({ loader, cache: 'hit' }, hit);
        this.inc({ loader, cache: 'miss' }, miss);
      }
      loads.clear();
    },
  });
  const batchSizes = new Histogram({
    name: 'pannier_loader_batch_size',
    help: 'The keys in each call of a batch function.',
    labelNames: ['loader'],
    buckets: [1, 2, 5, 10, 25, 50, 100, 250, 1000],
    registers: [registry],
  });

  return {
    beginLoad({ loader: { name = UNNAMED }, isCacheHit }) {
      let counts = loads.get(name);
      if (counts === undefined) loads.set(name, (counts = { hit: 0, miss: 0 }));
      if (isCacheHit) counts.hit += 1;
      else counts.miss += 1;
    },
    beginBatchLoader({ loader: { name = UNNAMED }, keys }) {
      batchSizes.observe({ loader: name }, keys.length);
    },
  };
}

function traceLoaders(
  measured: Instrumentation,
  { trace, span: parent }: Caller,
  tracing: Tracing | undefined,
): Instrumentation {
  return {
    beginLoad(event) {
      measured.beginLoad?.(event);
      const counts = trace?.loader(event.loader.name ?? UNNAMED);
      if (counts === undefined) return;
      counts.loads += 1;
      if (event.isCacheHit) counts.cacheHits += 1;
    },
    beginBatchLoader(event) {
      measured.beginBatchLoader?.(event);
      const name = event.loader.name ?? UNNAMED;
      const size = event.keys.length;
      trace?.loader(name).batches.push(size);
      if (parent === undefined || tracing === undefined) return undefined;
      const span = tracing.startInnerSpan(parent, `batch ${name}`, { 'pannier.batch_size': size });
      return { onCompleted: (result) => tracing.endSpan(span, result.isFailure()) };
    },
  };
}
