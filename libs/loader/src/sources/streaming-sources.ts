import type { Call } from '../batches/call.js';
import { inspect } from '../options/mistakes.js';
import { checkKeyOrder } from './key-order.js';
import { FunctionSource } from './source.js';

/** A batch function that gives its outcomes one by one. */
abstract class StreamedSource<K> extends FunctionSource<K> {
  protected read(result: unknown, call: Call<K>, givenKeys: readonly K[]): void {
    Promise.resolve(result)
      .then((stream) => {
        if (!isAsyncIterable(stream)) throw this.didNotReturn(call, 'an AsyncIterable', stream);
        // A generator does no work until it is read.
        return call.isOver ? undefined : this.consume(stream, call, givenKeys);
      })
      .catch((error) => call.fail(error));
  }

  protected abstract consume(
    stream: AsyncIterable<unknown>,
    call: Call<K>,
    givenKeys: readonly K[],
  ): Promise<void>;
}

export class StreamingSource<K> extends StreamedSource<K> {
  protected get returns(): string {
    return 'AsyncIterable<value>';
  }

  protected async consume(
    stream: AsyncIterable<unknown>,
    call: Call<K>,
    givenKeys: readonly K[],
  ): Promise<void> {
    const { keys, settings } = call;
    const outcomes: unknown[] = [];
    for await (const outcome of stream) {
      if (call.isOver) return;
      const index = outcomes.push(outcome) - 1;
      if (index === keys.length) break;
      if (index === 0 || givenKeys[index] !== keys[index]) checkKeyOrder(call, givenKeys);
      call.answer(index, outcome);
    }
    if (outcomes.length === keys.length) return call.finish(outcomes);

    const count = outcomes.length > keys.length ? 'more than that many' : outcomes.length;
    throw this.wrong(settings.owner, `for ${keys.length} keys it yielded ${count} values.`);
  }
}

export class MappedStreamingSource<K> extends StreamedSource<K> {
  override get needsDistinctKeys(): boolean {
    return true;
  }

  protected get returns(): string {
    return 'AsyncIterable<[key, value]>';
  }

  protected async consume(stream: AsyncIterable<unknown>, call: Call<K>): Promise<void> {
    const { cacheKeyFn, owner } = call.settings;
    const unanswered = new Map(call.keys.map((key, index) => [cacheKeyFn(key), index]));
    const outcomes: unknown[] = call.keys.map(() => null);
    for await (const entry of stream) {
      if (call.isOver) return;
      if (!Array.isArray(entry) || entry.length !== 2) {
        throw this.wrong(owner, `the function yielded: ${inspect(entry)}.`);
      }
      const cacheKey = cacheKeyFn(entry[0] as K);
      const index = unanswered.get(cacheKey);
      if (index === undefined) continue;
      unanswered.delete(cacheKey);
      outcomes[index] = entry[1] ?? null;
      call.answer(index, outcomes[index]);
    }
    call.finish(outcomes);
  }
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  const iterable = value as Partial<AsyncIterable<unknown>> | null | undefined;
  return typeof iterable?.[Symbol.asyncIterator] === 'function';
}
