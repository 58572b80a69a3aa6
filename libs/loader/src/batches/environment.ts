import type { Batch } from './batch.js';

/** A batch function's second argument. */
export interface BatchEnvironment<K, Context = unknown, KeyContext = unknown> {
  /** From the `context` option. */
  readonly context: Context;
  /** The contexts that loads gave with their keys. */
  readonly keyContexts: ReadonlyMap<K, KeyContext>;
  /** The same, in step with `keys`. */
  readonly keyContextsList: readonly (KeyContext | undefined)[];
  /** With `selectFields`, the union of what the loads need. `undefined` means every field. */
  readonly fields: ReadonlySet<string> | undefined;
  /** Aborts when nobody waits for this call any more. */
  readonly signal: AbortSignal;
}

/** Makes each part when it is first read, as most batch functions read none. */
export class Environment<K> implements BatchEnvironment<K> {
  readonly #batch: Batch<K>;
  #keyContexts: Map<K, unknown> | undefined;
  #keyContextsList: unknown[] | undefined;
  #controller: AbortController | undefined;

  constructor(
    batch: Batch<K>,
    readonly context: unknown,
    readonly partition: unknown,
  ) {
    this.#batch = batch;
  }

  get keyContexts(): ReadonlyMap<K, unknown> {
    return (this.#keyContexts ??= new Map(
      this.#batch.keys
        .map((key, index) => [key, this.#batch.keyContexts?.[index]] as const)
        .filter(([, keyContext]) => keyContext !== undefined),
    ));
  }

  get keyContextsList(): readonly unknown[] {
    const { keys, keyContexts } = this.#batch;
    return (this.#keyContextsList ??= keys.map((_key, index) => keyContexts?.[index]));
  }

  get fields(): ReadonlySet<string> | undefined {
    return this.#batch.selection?.fields;
  }

  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  abort(reason: unknown): void {
    (this.#controller ??= new AbortController()).abort(reason);
  }
}
