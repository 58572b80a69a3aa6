import type { LoadEvent } from '../instrumentation/instrumentation.js';
import { observe } from '../instrumentation/observe.js';
import type { Settings } from '../options/settings.js';
import { count } from '../statistics/count.js';
import { Try } from '../try.js';
import type { Origin } from './promise-cache.js';

/** Shows a load to the statistics and the instrumentation. */
export function recordLoad(
  settings: Settings,
  event: LoadEvent,
  promise: Promise<unknown>,
  origin: Origin | undefined,
): void {
  const { key, keyContext, isCacheHit } = event;
  const { instrumentations } = settings;
  count(settings, 'loadCount', { key, keyContext });
  count(settings, isCacheHit ? 'cacheHitCount' : 'cacheMissCount', { key, keyContext });
  if (instrumentations.length === 0) return;

  if (origin?.isWaiting) (origin.loads ??= []).push(event);
  observe(instrumentations, 'beginLoad', event, (complete, isWatched) => {
    if (isWatched) void Try.tryPromise(promise).then(complete);
  });
}
