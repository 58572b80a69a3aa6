import { type Instrumentation, listInstrumentation } from '../instrumentation/instrumentation.js';
import type { StatisticsCollector } from '../statistics/collectors.js';
import { type Clock, systemClock, systemTimers, type Timers } from '../time.js';
import type { ValueCache, ValueCacheOperation } from '../value-cache/value-cache.js';
import { mistake, type Named } from './mistakes.js';
import type { BatchScheduler, CacheMap, DispatchMode, Options } from './options.js';
import {
  aBoolean,
  aDelay,
  aFunction,
  aLimit,
  anObjectWith,
  aTimeout,
  missingMethods,
  optional,
  required,
  type Rule,
  someTimers,
} from './rules.js';

/** Checked options with their defaults: what all the parts of one loader have in common. */
export interface Settings<K> {
  /** The loader or the shared batches. It is `this` in the batch function. */
  owner: Named;
  /** Its own, and those of the registries that it is in. */
  instrumentations: readonly Instrumentation[];
  readonly ownInstrumentations: readonly Instrumentation[];
  readonly statistics: StatisticsCollector | undefined;
  readonly maxBatchSize: number;
  readonly batchScheduleFn: ((callback: () => void) => void) | undefined;
  readonly dispatch: DispatchMode;
  readonly cacheKeyFn: (key: K) => unknown;
  readonly cacheMap: CacheMap<unknown, Promise<unknown>> | null;
  readonly cacheErrors: boolean;
  readonly dedupe: boolean;
  readonly selectFields: boolean;
  readonly context: unknown;
  readonly maxConcurrency: number;
  readonly timeoutMs: number;
  readonly scheduler: BatchScheduler<K> | undefined;
  readonly signal: AbortSignal | undefined;
  readonly valueCache: ValueCache | undefined;
  readonly completeValueAfterCacheSet: boolean;
  readonly valueCacheTimeoutMs: number;
  readonly onValueCacheError: ((error: unknown, during: ValueCacheOperation) => void) | undefined;
  readonly clock: Clock;
  readonly timers: Timers;
}

const CACHE_METHODS = ['get', 'set', 'delete', 'clear'];
const aValueCache = anObjectWith(...CACHE_METHODS);
const aCollector = anObjectWith('count', 'getStatistics');
const aSignal: Rule = { ...anObjectWith('addEventListener'), expected: 'an AbortSignal' };
const aBatchSize: Rule = {
  expected: 'a positive number',
  accepts: (value) => typeof value === 'number' && !(value < 1),
};
const aDispatchMode: Rule = {
  expected: `'auto', 'manual' or { windowMs } with ${aDelay.expected}`,
  accepts: (value) =>
    value === 'auto' ||
    value === 'manual' ||
    aDelay.accepts((value as { windowMs?: unknown } | null)?.windowMs),
};

export function sameKey<K>(key: K): K {
  return key;
}

/** The options that npm `dataloader` has too are judged by its rules, in its words. */
export function readSettings<K>(given: Options<K, unknown, unknown>): Settings<K> {
  const dispatch = optional(given, 'dispatch', given.dispatch, aDispatchMode) ?? 'auto';
  if (dispatch !== 'auto' && given.batchScheduleFn !== undefined) {
    throw mistake(given, 'dispatch and batchScheduleFn both say when a batch leaves: give one.');
  }
  const instrumentations = listInstrumentation(given, given.instrumentation);
  return {
    owner: given,
    instrumentations,
    ownInstrumentations: instrumentations,
    statistics: optional(given, 'statisticsCollector', given.statisticsCollector, aCollector),
    maxBatchSize: readMaxBatchSize(given),
    batchScheduleFn: optional(given, 'batchScheduleFn', given.batchScheduleFn, aFunction),
    dispatch,
    cacheKeyFn: optional(given, 'cacheKeyFn', given.cacheKeyFn, aFunction) ?? sameKey,
    cacheMap: readCacheMap(given),
    cacheErrors: optional(given, 'cacheErrors', given.cacheErrors, aBoolean) ?? true,
    dedupe: optional(given, 'dedupe', given.dedupe, aBoolean) ?? false,
    selectFields: optional(given, 'selectFields', given.selectFields, aBoolean) ?? false,
    context: given.context,
    maxConcurrency: optional(given, 'maxConcurrency', given.maxConcurrency, aLimit) ?? Infinity,
    timeoutMs: optional(given, 'timeoutMs', given.timeoutMs, aTimeout) ?? Infinity,
    scheduler: optional(given, 'scheduler', given.scheduler, aFunction),
    signal: optional(given, 'signal', given.signal, aSignal),
    valueCache: optional(given, 'valueCache', given.valueCache, aValueCache),
    completeValueAfterCacheSet:
      optional(given, 'completeValueAfterCacheSet', given.completeValueAfterCacheSet, aBoolean) ??
      false,
    valueCacheTimeoutMs:
      optional(given, 'valueCacheTimeoutMs', given.valueCacheTimeoutMs, aTimeout) ?? 500,
    onValueCacheError: optional(given, 'onValueCacheError', given.onValueCacheError, aFunction),
    clock: optional(given, 'clock', given.clock, aFunction) ?? systemClock,
    timers: optional(given, 'timers', given.timers, someTimers) ?? systemTimers,
  };
}

function readMaxBatchSize<K>(given: Options<K, unknown, unknown>): number {
  if (given.batch === false) return 1;
  if (given.maxBatchSize === undefined) return Infinity;
  return required(given, 'maxBatchSize', given.maxBatchSize, aBatchSize);
}

function readCacheMap<K>(given: Options<K, unknown, unknown>): Settings<K>['cacheMap'] {
  if (given.cache === false) return null;
  if (given.cacheMap === undefined) return new Map();
  if (!given.cacheMap) return null;

  const missing = missingMethods(given.cacheMap, CACHE_METHODS);
  if (missing.length === 0) return given.cacheMap;
  throw mistake(given, `Custom cacheMap missing methods: ${missing.join(', ')}`);
}

/** The key under which a loader shows its settings to wrappers and registries. */
export const SETTINGS = Symbol('settings');
