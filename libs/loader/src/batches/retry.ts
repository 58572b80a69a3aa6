import { harmlessly } from '../instrumentation/observe.js';
import type { Send, Settings } from '../options/settings.js';
import { afterPendingInput } from '../time.js';
import type { Batch } from './batch.js';
import { delay } from './call.js';
import { isFailure, unwrap } from './outcome.js';

/** Holds failures back until their call is over, and then sends those keys again, together. */
export function retry(batch: Batch, settings: Settings, next: Send, attempt = 1): void {
  if (!settings.retry) return next(batch, settings);
  const { attempts = 3, delayMs = 0, when = () => true } = settings.retry;
  const again = (): void => retry(batch, settings, next, attempt + 1);

  const relay: Batch = batch.relay(undefined, (entry, outcome) => {
    const mayRetry = isFailure(outcome) && attempt < attempts && !batch.isOver;
    if (!mayRetry || !harmlessly(() => when(unwrap(outcome), entry.key))) {
      batch.answer(entry, outcome);
    }
    if (!relay.isOver || batch.isOver) return;
    if (delayMs > 0) delay(batch, settings, delayMs, again);
    else afterPendingInput(() => void (batch.isOver || again()));
  });
  next(relay, settings);
}
