import {
  context,
  isSpanContextValid,
  type Link,
  type SpanContext,
  SpanStatusCode,
  trace,
  type Tracer,
} from '@opentelemetry/api';
import { describe } from '../options/mistakes.js';
import type { Instrumentation } from './instrumentation.js';
import type { LoadEvent } from './load-event.js';

export interface TraceOptions {
  /** Default: the global provider's. */
  tracer?: Tracer;
}

/** Outside the function, as a request's loader and its shared batches may each have their own. */
const callers = new WeakMap<LoadEvent, SpanContext>();

/** Makes a span for each call of a batch function, linked to the span of everyone who waits for it. */
export function traceBatches({
  tracer = trace.getTracer('@pannier/loader'),
}: TraceOptions = {}): Instrumentation {
  return {
    beginLoad(load) {
      const caller = trace.getSpanContext(context.active());
      if (caller && isSpanContextValid(caller)) callers.set(load, caller);
    },

    beginBatchLoader({ loader: { name }, keys, loads }) {
      const span = tracer.startSpan(name ? `dataloader.batch ${name}` : 'dataloader.batch', {
        links: linksTo(loads),
        attributes: { 'dataloader.name': name ?? undefined, 'dataloader.batch.size': keys.length },
      });
      return {
        around: (start) => context.with(trace.setSpan(context.active(), span), start),
        onCompleted(result) {
          if (result.isFailure()) {
            const message = describe(result.error);
            span.recordException(result.error instanceof Error ? result.error : message);
            span.setStatus({ code: SpanStatusCode.ERROR, message });
          }
          span.end();
        },
      };
    },
  };
}

function linksTo(loads: readonly LoadEvent[]): Link[] {
  const spans = new Set(loads.flatMap((load) => callers.get(load) ?? []));
  return Array.from(spans, (caller) => ({ context: caller }));
}
