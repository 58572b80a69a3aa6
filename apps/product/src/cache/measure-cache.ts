import { combineStatistics, type StatisticsCollector } from '@pannier/loader';
import { Counter, type Registry } from 'prom-client';

/** Counts hits, misses and failures of the value cache for /metrics. */
export function measureCache(metrics: Registry): StatisticsCollector {
  const reads = new Counter({
    name: 'pannier_value_cache_reads_total',
    help: 'Products looked up in the value cache, by whether it had them fresh and with all fields.',
    labelNames: ['result'],
    registers: [metrics],
  });
  const failures = new Counter({
    name: 'pannier_value_cache_failures_total',
    help: 'Reads and writes of the value cache that failed or took too long.',
    registers: [metrics],
  });
  const [hits, misses] = [reads.labels('hit'), reads.labels('miss')];

  return {
    count(counter, amount) {
      if (counter === 'valueCacheHitCount') hits.inc(amount);
      else if (counter === 'valueCacheMissCount') misses.inc(amount);
      else if (counter === 'valueCacheErrorCount') failures.inc(amount);
    },
    getStatistics: () => combineStatistics(),
  };
}
