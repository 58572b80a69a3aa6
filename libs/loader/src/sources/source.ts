import { type Batch, keysOf } from '../batches/batch.js';
import type { Environment } from '../batches/environment.js';
import { describe, mistake, type Named } from '../options/mistakes.js';
import type { Settings, Source } from '../options/settings.js';
import { isThenable, RESOLVED } from '../promises.js';

/** Answers a batch from its function's result. `keys` is the list that the function was given. */
type Read = (
  result: unknown,
  batch: Batch,
  settings: Settings,
  keys: readonly unknown[],
  env: Environment,
) => Promise<void> | void;

/** A source that calls a function of the user's, with npm `dataloader`'s timing and errors. */
export function functionSource(returns: string, isKeyed: boolean, read: Read): Source {
  const mustPromise = returns.startsWith('Promise');

  function fetch(batch: Batch, settings: Settings, env: Environment): void {
    const keys = keysOf(batch);
    let result: unknown;
    try {
      result = settings.batchLoadFn.call(settings.owner, keys, env);
    } catch (cause) {
      const fault = `the function errored synchronously: ${describe(cause)}.`;
      return batch.fail(wrongFunction(settings, fault, { cause }));
    }
    if (mustPromise && !isThenable(result)) {
      return batch.fail(didNotReturn(settings, 'a Promise', result));
    }

    // Values take one promise job, and a failure two.
    const fail = (error: unknown): void => void RESOLVED.then(() => batch.fail(error));
    Promise.resolve(result).then((values) => {
      try {
        read(values, batch, settings, keys, env)?.catch(fail);
      } catch (error) {
        fail(error);
      }
    }, fail);
  }
  return { returns, isKeyed, fetch };
}

export function checkFunction(source: Source, batchLoadFn: unknown, owner?: Named): unknown {
  if (typeof batchLoadFn === 'function') return batchLoadFn;
  throw wrongFunction({ owner: owner ?? {}, source }, `got: ${describe(batchLoadFn)}.`);
}

export function wrongFunction(
  { owner, source }: Pick<Settings, 'owner' | 'source'>,
  fault: string,
  options?: ErrorOptions,
): TypeError {
  const rule = 'DataLoader must be constructed with a function which accepts Array<key>';
  return mistake(owner, `${rule} and returns ${source.returns}, but ${fault}`, options);
}

export function didNotReturn(settings: Settings, what: string, result: unknown): TypeError {
  return wrongFunction(settings, `the function did not return ${what}: ${describe(result)}.`);
}

/**
 * Once a batch function has moved its keys, nobody can tell which order its values are in.
 * Replacing a key where it stands, say by its text, does no harm.
 */
export function checkKeyOrder(batch: Batch, { owner }: Settings, keys: readonly unknown[]): void {
  const { entries } = batch;
  const isWhole = keys.length === entries.length;
  let sameCount = 0;
  while (sameCount < keys.length && keys[sameCount] === entries[sameCount]?.key) sameCount++;
  if (isWhole && sameCount === keys.length) return;

  const known = new Set(keysOf(batch));
  const hasMoved = (key: unknown, index: number): boolean =>
    known.has(key) && !Object.is(key, entries[index]?.key);
  if (isWhole && !keys.some(hasMoved)) return;
  throw mistake(
    owner,
    'The batch function reordered or removed its keys in place. Let it work on a copy, or use ' +
      `DataLoader.mapped.\n\nKeys:\n${describe(keysOf(batch))}\n\nKeys afterwards:\n${describe(keys)}`,
  );
}
