/// <reference lib="es2022" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />
export type { BatchEnvironment } from './batches/environment.js';
export type { Outcome } from './batches/outcome.js';
export { TimeoutError } from './batches/timeout-error.js';
export type {
  BatchEvent,
  BatchObservation,
  DispatchEvent,
  Instrumentation,
  Observation,
} from './instrumentation/instrumentation.js';
export type { LoadEvent } from './instrumentation/load-event.js';
export {
  detectNPlusOne,
  type NPlusOneOptions,
  type NPlusOneReport,
} from './instrumentation/n-plus-one.js';
export { DataLoader, DataLoader as default, type DispatchResult } from './loader/data-loader.js';
export { DelegatingDataLoader } from './loader/delegating-data-loader.js';
export type {
  BatchOptions,
  BatchScheduler,
  CacheMap,
  DispatchMode,
  GroupOptions,
  Options,
  RetryOptions,
} from './options/options.js';
export { defineLoaders, type Loaders } from './registries/define-loaders.js';
export { DispatchPredicate, type DispatchTest } from './registries/dispatch-predicate.js';
export {
  type AnyDataLoader,
  DataLoaderRegistry,
  type RegistryOptions,
} from './registries/registry.js';
export {
  ScheduledDataLoaderRegistry,
  type ScheduledRegistryOptions,
} from './registries/scheduled-registry.js';
export {
  SharedBatches,
  type SharedBatchOptions,
  type SharedEnvironment,
  type SharedLoaderOptions,
} from './sharing/shared-batches.js';
export type {
  BatchLoadFn,
  GroupedBatchLoadFn,
  MappedBatchLoadFn,
  MappedStreamingBatchLoadFn,
  StreamingBatchLoadFn,
} from './sources/batch-functions.js';
export { fromObserver, type Observer } from './sources/from-observer.js';
export {
  type CountSubject,
  DelegatingStatisticsCollector,
  NoOpStatisticsCollector,
  SimpleStatisticsCollector,
  type StatisticsCollector,
} from './statistics/collectors.js';
export { combineStatistics, type Counter, type Statistics } from './statistics/statistics.js';
export type { Clock, Timers } from './time.js';
export { type Failure, type Success, Try } from './try.js';
export {
  MemoryValueCache,
  type MemoryValueCacheOptions,
} from './value-cache/memory-value-cache.js';
export type { SelectedValue } from './value-cache/selected-value.js';
export type { Lease, ValueCache, ValueCacheOperation } from './value-cache/value-cache.js';
