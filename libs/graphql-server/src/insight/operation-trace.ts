/** The header with which an admin asks what an operation costs. */
export const TRACE_HEADER = 'x-pannier-trace';

export interface LoaderTrace {
  loads: number;
  cacheHits: number;
  /** The number of keys in each batch. A long row of ones is an N+1. */
  readonly batches: number[];
}

/** The work that one operation caused in one service. A subgraph sends it as `extensions.trace`. */
export class OperationTrace {
  sqlStatements = 0;
  readonly loaders: Record<string, LoaderTrace> = {};

  /** Bound, so that it can be handed to `database.counted`. */
  readonly countStatement = (): void => {
    this.sqlStatements += 1;
  };

  loader(name: string): LoaderTrace {
    return (this.loaders[name] ??= { loads: 0, cacheHits: 0, batches: [] });
  }
}
