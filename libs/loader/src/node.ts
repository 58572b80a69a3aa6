export { AsyncLocalStatisticsCollector } from './statistics/async-local-collector.js';
