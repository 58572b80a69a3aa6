import { AsyncLocalStorage } from 'node:async_hooks';
import { context, ROOT_CONTEXT, SpanStatusCode, trace } from '@opentelemetry/api';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { expect, onTestFinished, test, vi } from 'vitest';
import { detectNPlusOne, SharedBatches } from '../index.js';
import { traceBatches } from '../opentelemetry.js';
import { recordingLoader } from '../testing/recording-loader.js';
import { idle } from '../testing/time.js';

test('each of several instrumentations sees each step begin and end', async () => {
  const heard = { one: [], other: [] };
  const instrumentation = Object.values(heard).map((log) => {
    const hook = (step) => (event) => {
      log.push(`${step} ${event.key ?? event.keys}`);
      return {
        onDispatched: () => log.push(`${step} is out`),
        onCompleted: (result) => log.push(`${step} ended: ${result.get()}`),
      };
    };
    return {
      beginLoad: hook('load'),
      beginDispatch: hook('dispatch'),
      beginBatchLoader: hook('call'),
    };
  });
  await recordingLoader({ instrumentation }).loader.load(1);
  await idle();

  expect(heard.one).toEqual([
    'load 1',
    'load is out',
    'dispatch 1',
    'call 1',
    'call is out',
    'dispatch is out',
    'call ended: <1>',
    'dispatch ended: <1>',
    'load ended: <1>',
  ]);
  expect(heard.other).toEqual(heard.one);
});

test('a hook that throws fails no load', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const fail = () => JSON.parse('{');
  const instrumentation = {
    beginLoad: fail,
    beginBatchLoader: () => ({ around: fail, onCompleted: fail }),
  };

  expect(await recordingLoader({ instrumentation }).loader.load(1)).toBe('<1>');
  expect(logged).toHaveBeenCalledTimes(3);
});

test('the N+1 detector reports an await in a loop once, with its place', async () => {
  const onDetected = vi.fn();
  const instrumentation = detectNPlusOne({ threshold: 3, onDetected });
  const batched = recordingLoader({ name: 'batched', instrumentation }).loader;
  const looped = recordingLoader({ name: 'looped', instrumentation }).loader;
  for (let key = 0; key < 10; key++) {
    await batched.loadAll([key, key + 100]);
    await looped.load(key);
  }

  expect(onDetected).toHaveBeenCalledExactlyOnceWith(
    expect.objectContaining({
      loaderName: 'looped',
      batchCount: 3,
      callSite: expect.stringContaining('instrumentation.test.ts:'),
    }),
  );
});

function startTracing() {
  const contexts = new AsyncLocalStorage();
  context.setGlobalContextManager({
    active: () => contexts.getStore() ?? ROOT_CONTEXT,
    with: (active, work, _this, ...args) => contexts.run(active, work, ...args),
    disable() {},
  });
  onTestFinished(() => context.disable());
  const exporter = new InMemorySpanExporter();
  const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  return { exporter, tracer: provider.getTracer('test') };
}

test("a batch's span is active in the batch function, and links to every caller's", async () => {
  const { exporter, tracer } = startTracing();
  const instrumentation = traceBatches({ tracer });
  const { loader } = recordingLoader({ name: 'users', instrumentation }, (keys) =>
    keys.map(() => trace.getActiveSpan().name),
  );
  const callers = [];
  const loads = [1, 2, 1].map((key) =>
    tracer.startActiveSpan('caller', (span) => {
      callers.push(span.spanContext());
      return loader.load(key);
    }),
  );

  expect(new Set(await Promise.all(loads))).toEqual(new Set(['dataloader.batch users']));
  const [span] = exporter.getFinishedSpans();
  expect(span.links.map((link) => link.context)).toEqual(callers);
  expect(span.attributes['dataloader.batch.size']).toBe(2);
});

test("a failed batch's span has the error", async () => {
  const { exporter, tracer } = startTracing();
  const shared = new SharedBatches(() => Promise.reject(new Error('down')), {
    instrumentation: traceBatches({ tracer }),
  });
  await shared.loader(null).tryLoad(1);

  expect(exporter.getFinishedSpans().map(({ status }) => status)).toEqual([
    { code: SpanStatusCode.ERROR, message: 'Error: down' },
  ]);
});
