export { traceBatches, type TraceOptions } from './instrumentation/trace-batches.js';
