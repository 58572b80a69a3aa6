import { type Batch, keyContextsOf } from './batch.js';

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
export class Environment implements BatchEnvironment<unknown> {
  readonly #batch: Batch;
  #keyContexts: Map<unknown, unknown> | undefined;
  #keyContextsList: unknown[] | undefined;
  #fields: Set<string> | undefined;
  #controller: AbortController | undefined;

  constructor(
    batch: Batch,
    readonly context: unknown = undefined,
    readonly partition?: unknown,
  ) {
    this.#batch = batch;
  }

  get keyContexts(): ReadonlyMap<unknown, unknown> {
    return (this.#keyContexts ??= new Map(
      this.#batch.entries
        .filter(({ keyContext }) => keyContext !== undefined)
        .map(({ key, keyContext }) => [key, keyContext]),
    ));
  }

  get keyContextsList(): readonly unknown[] {
    return (this.#keyContextsList ??= keyContextsOf(this.#batch));
  }

  get fields(): ReadonlySet<string> | undefined {
    return (this.#fields ??= this.#batch.fields && new Set(this.#batch.fields));
  }

  get signal(): AbortSignal {
    const batch = this.#batch;
    if (!this.#controller) {
      this.#controller = new AbortController();
      batch.onEnd(() => batch.abandonment && this.abort(batch.abandonment.error));
    }
    return this.#controller.signal;
  }

  abort(reason?: unknown): void {
    (this.#controller ??= new AbortController()).abort(reason);
  }
}
