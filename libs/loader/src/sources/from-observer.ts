import type { BatchEnvironment } from '../batches/environment.js';
import { aFunction, required } from '../options/rules.js';
import { ignore, isThenable } from '../promises.js';
import { Try } from '../try.js';

export interface Observer<Item> {
  readonly onNext: (item: Item) => void;
  readonly onCompleted: () => void;
  readonly onError: (error: unknown) => void;
}

/**
 * Turns a source that pushes, such as a gRPC stream or RxJS, into a streaming batch function.
 * `subscribe` may return a function, or an object with `unsubscribe`, which is called at the end.
 */
export function fromObserver<K, Item, Env extends BatchEnvironment<K> = BatchEnvironment<K>>(
  subscribe: (keys: readonly K[], observer: Observer<Item>, env: Env) => unknown,
): (keys: readonly K[], env: Env) => AsyncIterable<Item> {
  required({}, 'The argument of fromObserver', subscribe, aFunction);

  return async function* (keys, env) {
    const items: Item[] = [];
    let ending: Try<void> | undefined;
    let wake = ignore;

    const end = (result: Try<void>): void => {
      ending ??= result;
      wake();
    };
    const observer: Observer<Item> = {
      onNext(item) {
        if (!ending) items.push(item);
        wake();
      },
      onCompleted: () => end(Try.succeeded(undefined)),
      onError: (error) => end(Try.failed(error)),
    };

    if (env.signal.aborted) return;
    env.signal.addEventListener('abort', observer.onCompleted);
    let subscription: unknown;
    try {
      subscription = subscribe(keys, observer, env);
      if (isThenable(subscription)) subscription.then(undefined, observer.onError);
    } catch (error) {
      observer.onError(error);
    }

    try {
      while (items.length > 0 || !ending) {
        if (items.length > 0) yield* items.splice(0);
        else await new Promise<void>((resolve) => (wake = resolve));
      }
      ending.rethrow();
    } finally {
      observer.onCompleted();
      unsubscribe(subscription);
    }
  };
}

function unsubscribe(subscription: unknown): void {
  if (typeof subscription === 'function') (subscription as () => void)();
  else (subscription as { unsubscribe?(): void } | null | undefined)?.unsubscribe?.();
}
