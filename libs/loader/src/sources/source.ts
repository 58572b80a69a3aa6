import type { Call } from '../batches/call.js';
import type { BatchEnvironment } from '../batches/environment.js';
import { describe, mistake, type Named } from '../options/mistakes.js';

/** Where a loader's values come from. There is one for each kind of batch function. */
export abstract class Source<K> {
  /** Whether equal keys must be merged before `fetch` sees them. */
  get needsDistinctKeys(): boolean {
    return false;
  }

  /** Sees to it that the call is finished or failed. Throwing fails it too. */
  abstract fetch(call: Call<K>, env: BatchEnvironment<K>): void;
}

/** A source that calls a function of the user's. Its errors are worded as npm `dataloader`'s. */
export abstract class FunctionSource<K> extends Source<K> {
  readonly #batchFunction: (keys: readonly K[], env: BatchEnvironment<K>) => unknown;

  constructor(batchFunction: unknown, owner: Named | null | undefined) {
    super();
    if (typeof batchFunction !== 'function') {
      throw this.wrong(owner ?? {}, `got: ${describe(batchFunction)}.`);
    }
    this.#batchFunction = batchFunction as () => unknown;
  }

  /** The type that the function must return. */
  protected abstract get returns(): string;

  fetch(call: Call<K>, env: BatchEnvironment<K>): void {
    const { owner } = call.settings;
    // The function gets a copy, so that nothing it does to the list can confuse us.
    const givenKeys = call.keys.slice();
    let result: unknown;
    try {
      result = this.#batchFunction.call(owner, givenKeys, env);
    } catch (cause) {
      throw this.wrong(owner, `the function errored synchronously: ${describe(cause)}.`, { cause });
    }
    this.read(result, call, givenKeys);
  }

  protected abstract read(result: unknown, call: Call<K>, givenKeys: readonly K[]): void;

  protected wrong(owner: Named, fault: string, options?: ErrorOptions): TypeError {
    const rule = 'DataLoader must be constructed with a function which accepts Array<key>';
    return mistake(owner, `${rule} and returns ${this.returns}, but ${fault}`, options);
  }

  protected didNotReturn({ settings }: Call<K>, what: string, result: unknown): TypeError {
    return this.wrong(settings.owner, `the function did not return ${what}: ${describe(result)}.`);
  }
}
