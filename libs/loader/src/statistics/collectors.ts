import { combineStatistics, type Counter, type Statistics, zeroCounts } from './statistics.js';

/** What a count is about: one load, or the keys of a call with their contexts in step. */
export type CountSubject =
  | { readonly key: unknown; readonly keyContext: unknown }
  | { readonly keys: readonly unknown[]; readonly keyContexts: readonly unknown[] };

export interface StatisticsCollector {
  count(counter: Counter, amount: number, subject?: CountSubject): void;
  getStatistics(): Statistics;
}

/** Counts nothing, like a loader without a collector. */
export class NoOpStatisticsCollector implements StatisticsCollector {
  count(): void {}

  getStatistics(): Statistics {
    return combineStatistics();
  }
}

export class SimpleStatisticsCollector implements StatisticsCollector {
  readonly #counts = zeroCounts();

  count(counter: Counter, amount: number, _subject?: CountSubject): void {
    this.#counts[counter] += amount;
  }

  getStatistics(): Statistics {
    return combineStatistics(this.#counts);
  }
}

/** Keeps counts of its own, such as a request's, and adds them to another collector's too. */
export class DelegatingStatisticsCollector extends SimpleStatisticsCollector {
  readonly #delegate: StatisticsCollector;

  constructor(delegate: StatisticsCollector) {
    super();
    this.#delegate = delegate;
  }

  override count(counter: Counter, amount: number, subject?: CountSubject): void {
    super.count(counter, amount);
    this.#delegate.count(counter, amount, subject);
  }

  getDelegateStatistics(): Statistics {
    return this.#delegate.getStatistics();
  }
}
