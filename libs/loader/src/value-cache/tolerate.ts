import { TimeoutError } from '../batches/timeout-error.js';
import { harmlessly } from '../instrumentation/observe.js';
import { about } from '../options/mistakes.js';
import type { Settings } from '../options/settings.js';
import { RESOLVED } from '../promises.js';
import type { ValueCache, ValueCacheOperation } from './value-cache.js';

const warnedAbout = new WeakSet<ValueCache>();

/**
 * Waits for the value cache, but not for long, and calls back once: with its result, or with
 * nothing after reporting that it failed or hung.
 */
export function tolerate<K, Result>(
  settings: Settings<K>,
  operation: ValueCacheOperation,
  work: PromiseLike<Result>,
  proceed: (succeeded: boolean, result?: Result) => void,
): void {
  const { valueCacheTimeoutMs: timeoutMs, timers, owner } = settings;
  let isDone = false;
  let timer: unknown;

  const end = (succeeded: boolean, resultOrError: unknown): void => {
    if (isDone) return;
    isDone = true;
    if (timer !== undefined) timers.clearTimeout(timer);
    if (succeeded) return proceed(true, resultOrError as Result);
    reportFailure(settings, operation, resultOrError);
    proceed(false);
  };
  const timeOut = (): void => {
    const message = `The value cache did not answer "${operation}" within ${timeoutMs} ms.`;
    end(false, new TimeoutError(about(owner, message)));
  };

  work.then(
    (result) => end(true, result),
    (error) => end(false, error),
  );
  // A cache in memory has answered by then, and so costs no timer.
  void RESOLVED.then(() => {
    if (!isDone && timeoutMs !== Infinity) timer = timers.setTimeout(timeOut, timeoutMs);
  });
}

export function reportFailure<K>(
  { statistics, onValueCacheError, valueCache, owner }: Settings<K>,
  operation: ValueCacheOperation,
  error: unknown,
): void {
  statistics?.count('valueCacheErrorCount', 1);
  if (onValueCacheError) return harmlessly(() => onValueCacheError(error, operation));
  if (!valueCache || warnedAbout.has(valueCache)) return;

  warnedAbout.add(valueCache);
  const message = `The value cache failed in "${operation}". Set onValueCacheError to hear of more.`;
  console.warn(about(owner, message), error);
}
