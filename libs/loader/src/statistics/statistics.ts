export interface Counts {
  /** Calls of `load`, however they were answered. */
  loadCount: number;
  /** Keys for which the batch function gave an error. */
  loadErrorCount: number;
  /** Calls of the batch function. */
  batchInvokeCount: number;
  /** Keys given to the batch function. */
  batchLoadCount: number;
  /** Calls of the batch function that failed as a whole. */
  batchLoadExceptionCount: number;
  /** Loads that the loader's own cache answered. */
  cacheHitCount: number;
  /** Loads that it did not. */
  cacheMissCount: number;
  valueCacheHitCount: number;
  valueCacheMissCount: number;
  /** Reads, writes and deletes of the value cache that failed or took too long. */
  valueCacheErrorCount: number;
}

export type Counter = keyof Counts;

/** Each ratio is its count over `loadCount`, but the value cache's is over its own reads. */
export interface Statistics extends Readonly<Counts> {
  readonly loadErrorRatio: number;
  readonly batchLoadRatio: number;
  readonly batchLoadExceptionRatio: number;
  readonly cacheHitRatio: number;
  readonly cacheMissRatio: number;
  readonly valueCacheHitRatio: number;
}

export function zeroCounts(): Counts {
  return {
    loadCount: 0,
    loadErrorCount: 0,
    batchInvokeCount: 0,
    batchLoadCount: 0,
    batchLoadExceptionCount: 0,
    cacheHitCount: 0,
    cacheMissCount: 0,
    valueCacheHitCount: 0,
    valueCacheMissCount: 0,
    valueCacheErrorCount: 0,
  };
}

/** Adds counts up, and works out the ratios of the sums. */
export function combineStatistics(...parts: readonly Readonly<Counts>[]): Statistics {
  const sum = zeroCounts();
  for (const counter of Object.keys(sum) as Counter[]) {
    for (const part of parts) sum[counter] += part[counter];
  }
  const valueCacheReads = sum.valueCacheHitCount + sum.valueCacheMissCount;
  return {
    ...sum,
    loadErrorRatio: ratio(sum.loadErrorCount, sum.loadCount),
    batchLoadRatio: ratio(sum.batchLoadCount, sum.loadCount),
    batchLoadExceptionRatio: ratio(sum.batchLoadExceptionCount, sum.loadCount),
    cacheHitRatio: ratio(sum.cacheHitCount, sum.loadCount),
    cacheMissRatio: ratio(sum.cacheMissCount, sum.loadCount),
    valueCacheHitRatio: ratio(sum.valueCacheHitCount, valueCacheReads),
  };
}

function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}
