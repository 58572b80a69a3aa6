import { AsyncLocalStorage } from 'node:async_hooks';
import {
  type CountSubject,
  SimpleStatisticsCollector,
  type StatisticsCollector,
} from './collectors.js';
import { combineStatistics, type Counter, type Statistics } from './statistics.js';

/** Counts apart for each `run`, so that long-lived loaders can report on one request. */
export class AsyncLocalStatisticsCollector implements StatisticsCollector {
  readonly #scopes = new AsyncLocalStorage<StatisticsCollector>();
  readonly #overall = new SimpleStatisticsCollector();

  /** Runs `work`, and all that it starts, with counts that begin at zero. */
  run<Result>(work: () => Result): Result {
    return this.#scopes.run(new SimpleStatisticsCollector(), work);
  }

  count(counter: Counter, amount: number, _subject?: CountSubject): void {
    this.#overall.count(counter, amount);
    this.#scopes.getStore()?.count(counter, amount);
  }

  /** The counts of the current `run`. Outside one they are zero. */
  getStatistics(): Statistics {
    return this.#scopes.getStore()?.getStatistics() ?? combineStatistics();
  }

  getOverallStatistics(): Statistics {
    return this.#overall.getStatistics();
  }
}
