import { observe } from '../instrumentation/observe.js';
import { about } from '../options/mistakes.js';
import type { Settings } from '../options/settings.js';
import { isThenable, once } from '../promises.js';
import { count } from '../statistics/count.js';
import { Failure, Success, type Try } from '../try.js';
import { type Batch, keyContextsOf, keysOf } from './batch.js';
import { Environment } from './environment.js';
import { BatchFailure, isFailure } from './outcome.js';
import { TimeoutError } from './timeout-error.js';

/** One call of the batch function: scheduled, timed, counted and observed. */
export function call(batch: Batch, settings: Settings): void {
  const { context, partition, scheduler } = settings;
  const abandon = (error: unknown): void => batch.abandon(error);
  try {
    const value = typeof context === 'function' ? (context as () => unknown)() : context;
    const env = new Environment(batch, value, partition);
    if (!scheduler) return start(batch, settings, env);

    const ended = new Promise((resolve) => batch.onEnd(() => resolve(resultOf(batch))));
    const startOnce = once(() => batch.isOver || start(batch, settings, env));
    const scheduled = scheduler(() => (startOnce(), ended as never), keysOf(batch), env);
    if (isThenable(scheduled)) scheduled.then(undefined, abandon);
  } catch (error) {
    abandon(error);
  }
}

function start(batch: Batch, settings: Settings, env: Environment): void {
  const { owner, source, instrumentations } = settings;
  if (settings.statisticsCollector) countCall(batch, settings);
  limitTime(batch, settings);
  if (instrumentations.length === 0) return source.fetch(batch, settings, env);

  const event = { loader: owner, keys: keysOf(batch), env, loads: batch.loads ?? [] };
  observe(instrumentations, 'beginBatchLoader', event, (complete) => {
    batch.onEnd(() => complete(resultOf(batch)));
    source.fetch(batch, settings, env);
  });
}

/** The outcomes of a batch that is over, or the error with which it failed. */
export function resultOf({ entries }: Batch): Try<unknown[]> {
  const outcomes = entries.map(({ outcome }) => outcome);
  const failure = outcomes.find((outcome) => outcome instanceof BatchFailure);
  return failure ? new Failure(failure.error) : new Success(outcomes);
}

export function limitTime(batch: Batch, settings: Settings): void {
  const { owner, timeoutMs = Infinity } = settings;
  if (timeoutMs === Infinity) return;
  delay(batch, settings, timeoutMs, () => {
    const message = about(owner, `The batch function did not finish within ${timeoutMs} ms.`);
    batch.abandon(new TimeoutError(message));
  });
}

/** Sets a timer that goes with the batch. */
export function delay(batch: Batch, { timers }: Settings, ms: number, callback: () => void): void {
  const timer = timers.setTimeout(callback, ms);
  batch.onEnd(() => timers.clearTimeout(timer));
}

function countCall(batch: Batch, settings: Settings): void {
  const subject = { keys: keysOf(batch), keyContexts: keyContextsOf(batch) };
  count(settings, 'batchInvokeCount', subject);
  count(settings, 'batchLoadCount', subject, subject.keys.length);
  batch.onEnd(() => {
    if (resultOf(batch).isFailure()) count(settings, 'batchLoadExceptionCount', subject);
    for (const { key, keyContext, outcome } of batch.entries) {
      if (!isFailure(outcome) || outcome instanceof BatchFailure) continue;
      count(settings, 'loadErrorCount', { key, keyContext });
    }
  });
}
