import { Observable } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { DataLoader, fromObserver, SharedBatches } from '../index.js';
import { createGate, hasSettled, idle } from '../testing/time.js';

test('a mapped loader gives null for a missing key, and ignores an extra one', async () => {
  const loader = DataLoader.mapped(async () => new Map(Object.entries({ a: 0, z: 26 })));
  expect(await loader.loadAll(['a', 'b'])).toEqual([0, null]);
  expect(loader.getIfPresent('z')).toBeUndefined();
});

test("a mapped function's own key objects match through cacheKeyFn", async () => {
  const loader = DataLoader.mapped(async () => new Map([[{ id: 2 }, 'two']]), {
    cacheKeyFn: ({ id }) => id,
  });
  expect(await loader.loadAll([{ id: 1 }, { id: 2 }])).toEqual([null, 'two']);
});

test('key objects match also through a cacheKeyFn that needs its context', async () => {
  const loader = DataLoader.mapped(
    async ([key], { keyContexts }) => new Map([[{ ...key }, keyContexts.get(key).locale]]),
    { cacheKeyFn: ({ id }, { locale }) => `${id} ${locale}` },
  );
  const contexts = [{ locale: 'en' }, { locale: 'de' }];
  expect(await loader.loadAll([{ id: 1 }, { id: 1 }], contexts)).toEqual(['en', 'de']);
});

test('a grouped loader gives each key its own rows, or none', async () => {
  const rows = [
    { of: { id: 2 }, n: 1 },
    { of: { id: 9 }, n: 2 },
    { of: { id: 2 }, n: 3 },
  ];
  const options = { keyOf: (row) => row.of, cacheKeyFn: ({ id }) => id };
  const loaders = [
    DataLoader.grouped(async () => rows, options).transform({ cache: false }),
    SharedBatches.grouped(async () => rows, options).loader(null),
  ];
  for (const loader of loaders) {
    const groups = await loader.loadAll([{ id: 1 }, { id: 2 }, { id: 3 }]);
    expect(groups).toEqual([[], [rows[0], rows[2]], []]);
    expect(groups[0]).not.toBe(groups[2]);
  }
});

describe.each([
  ['streaming', 'first'],
  ['mappedStreaming', [1, 'first']],
])('DataLoader.%s', (kind, firstItem) => {
  test('settles a key while the rest are out, and keeps it when the stream fails', async () => {
    const gate = createGate();
    const loader = DataLoader[kind](async function* () {
      yield firstItem;
      await gate.opened;
      throw new Error('cut');
    });
    const [first, second] = [loader.load(1), loader.load(2)];
    expect(await first).toBe('first');
    expect(await hasSettled(second)).toBe(false);
    expect([loader.getIfCompleted(1), loader.getIfCompleted(2)]).toEqual([first, undefined]);

    gate.open();
    await expect(second).rejects.toThrow('cut');
    expect([loader.getIfPresent(1), loader.getIfPresent(2)]).toEqual([first, undefined]);
  });

  test('ends its batch at the last key, and closes a stream that stays open', async () => {
    const teardown = vi.fn();
    const subscribe = ([key], observer) => {
      observer.onNext(kind === 'streaming' ? key : [key, key]);
      return teardown;
    };
    const loader = DataLoader[kind](fromObserver(subscribe), { batch: false, maxConcurrency: 1 });
    expect(await loader.loadAll([1, 2])).toEqual([1, 2]);
    await idle();
    expect(teardown).toHaveBeenCalledTimes(2);
  });

  test("runs the code after a generator's last yield", async () => {
    let wasAborted;
    const loader = DataLoader[kind](async function* (_keys, { signal }) {
      yield firstItem;
      await undefined;
      wasAborted = signal.aborted;
    });
    await loader.load(1);
    await idle();
    expect(wasAborted).toBe(false);
  });

  test('copes with a stream that ends early', async () => {
    const loader = DataLoader[kind](async function* () {
      yield firstItem;
    });
    const [first, second] = await loader.loadMany([1, 2]);
    expect(first).toBe('first');
    if (kind === 'streaming') expect(second.message).toContain('for 2 keys it yielded 1');
    else expect(second).toBeNull();
  });
});

describe('fromObserver', () => {
  function subscribeTo(observable) {
    return fromObserver((_keys, { onNext, onCompleted, onError }) =>
      observable.subscribe({ next: onNext, complete: onCompleted, error: onError }),
    );
  }

  test('delivers what came before an error', async () => {
    const source = new Observable((subscriber) => {
      subscriber.next([2, 'two']);
      subscriber.error(new Error('cut'));
    });
    const loader = DataLoader.mappedStreaming(subscribeTo(source));
    expect(await loader.loadMany([1, 2])).toEqual([new Error('cut'), 'two']);
  });

  test('unsubscribes when nobody waits any more', async () => {
    const teardown = vi.fn();
    const loader = DataLoader.streaming(subscribeTo(new Observable(() => teardown)));
    const load = loader.tryLoad(1);
    await idle();
    expect(teardown).not.toHaveBeenCalled();

    loader.close();
    await idle();
    expect((await load).isFailure()).toBe(true);
    expect(teardown).toHaveBeenCalledOnce();
  });
});

describe('a wrong result names the loader and what was given', () => {
  const options = { name: 'users' };
  const yieldsText = async function* () {
    yield 'text';
  };

  test.each([
    [new DataLoader(async () => ['a', 'b'], options), 'Values:\na,b'],
    [new DataLoader(async () => 7, options), 'a Promise of an Array: 7'],
    [DataLoader.mapped(async () => ['a'], options), 'a Promise of a Map: a'],
    [DataLoader.grouped(async () => 7, { ...options, keyOf: String }), 'an Array: 7'],
    [DataLoader.streaming(async () => 7, options), 'an AsyncIterable: 7'],
    [DataLoader.mappedStreaming(yieldsText, options), 'yielded: "text"'],
  ])('%#', async (loader, given) => {
    const [{ message }] = await loader.loadMany([1]);
    expect(message).toMatch(/^Loader "users": /);
    expect(message).toContain(given);
  });
});
