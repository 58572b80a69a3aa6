import { harmlessly } from '../instrumentation/observe.js';
import type { Settings } from '../options/settings.js';
import type { CountSubject } from './collectors.js';
import type { Counter } from './statistics.js';

export function count(
  { statisticsCollector }: Settings,
  counter: Counter,
  subject?: CountSubject,
  amount = 1,
): void {
  if (statisticsCollector) harmlessly(() => statisticsCollector.count(counter, amount, subject));
}
