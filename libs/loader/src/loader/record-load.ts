import type { LoadEvent } from '../instrumentation/load-event.js';
import { observe } from '../instrumentation/observe.js';
import type { Settings } from '../options/settings.js';
import { count } from '../statistics/count.js';
import { Try } from '../try.js';
import type { Origin } from './origins.js';

/** Shows a load to the statistics and the instrumentation, and gives its promise back. */
export function recordLoad(
  settings: Settings,
  event: LoadEvent,
  promise: Promise<unknown>,
  origin: Origin | undefined,
): Promise<unknown> {
  const { key, keyContext, isCacheHit } = event;
  const { instrumentations } = settings;
  const subject = { key, keyContext };
  count(settings, 'loadCount', subject);
  count(settings, isCacheHit ? 'cacheHitCount' : 'cacheMissCount', subject);
  if (instrumentations.length === 0) return promise;

  if (origin?.isWaiting) (origin.loads ??= []).push(event);
  observe(instrumentations, 'beginLoad', event, (complete, isWatched) => {
    if (isWatched) void Try.tryPromise(promise).then(complete);
  });
  return promise;
}
