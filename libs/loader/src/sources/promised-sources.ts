import type { Call } from '../batches/call.js';
import { describe } from '../options/mistakes.js';
import { sameKey } from '../options/settings.js';
import { isThenable } from '../promises.js';
import { checkKeyOrder } from './key-order.js';
import { FunctionSource } from './source.js';

/** A batch function that gives all its outcomes at once. */
abstract class PromisedSource<K> extends FunctionSource<K> {
  protected read(result: unknown, call: Call<K>, givenKeys: readonly K[]): void {
    if (!isThenable(result)) throw this.didNotReturn(call, 'a Promise', result);
    // One promise job for values and two for a failure, exactly as in npm `dataloader`.
    Promise.resolve(result)
      .then((values) => call.finish(this.listOutcomes(values, call, givenKeys)))
      .catch((error) => call.fail(error));
  }

  protected abstract listOutcomes(
    values: unknown,
    call: Call<K>,
    givenKeys: readonly K[],
  ): ArrayLike<unknown>;
}

export class ListSource<K> extends PromisedSource<K> {
  protected get returns(): string {
    return 'Promise<Array<value>>';
  }

  protected listOutcomes(
    values: unknown,
    call: Call<K>,
    givenKeys: readonly K[],
  ): ArrayLike<unknown> {
    if (!isArrayLike(values)) throw this.didNotReturn(call, 'a Promise of an Array', values);
    if (values.length !== call.keys.length) {
      throw this.wrong(
        call.settings.owner,
        'the function did not return a Promise of an Array of the same length as the Array of ' +
          `keys.\n\nKeys:\n${describe(call.keys)}\n\nValues:\n${describe(values)}`,
      );
    }
    checkKeyOrder(call, givenKeys);
    return values;
  }
}

export class MappedSource<K> extends PromisedSource<K> {
  override get needsDistinctKeys(): boolean {
    return true;
  }

  protected get returns(): string {
    return 'Promise<Map<key, value>>';
  }

  protected listOutcomes(values: unknown, call: Call<K>): unknown[] {
    if (!isMapLike<K>(values)) throw this.didNotReturn(call, 'a Promise of a Map', values);
    const { cacheKeyFn } = call.settings;
    const byCacheKey: ReadonlyMap<unknown, unknown> =
      cacheKeyFn === sameKey
        ? values
        : new Map(Array.from(values, ([key, value]) => [cacheKeyFn(key), value]));
    return call.keys.map((key) => byCacheKey.get(cacheKeyFn(key)) ?? null);
  }
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const { length } = value as { length?: unknown };
  return length === 0 || (typeof length === 'number' && Object.hasOwn(value, length - 1));
}

function isMapLike<K>(value: unknown): value is ReadonlyMap<K, unknown> {
  const map = value as Partial<ReadonlyMap<K, unknown>> | null | undefined;
  return typeof map?.get === 'function' && typeof map[Symbol.iterator] === 'function';
}
