import { combineStatistics, type Counter, type Statistics, zeroCounts } from './statistics.js';

export interface StatisticsCollector {
  count(counter: Counter, amount: number): void;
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

  count(counter: Counter, amount: number): void {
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

  override count(counter: Counter, amount: number): void {
    super.count(counter, amount);
    this.#delegate.count(counter, amount);
  }

  getDelegateStatistics(): Statistics {
    return this.#delegate.getStatistics();
  }
}
