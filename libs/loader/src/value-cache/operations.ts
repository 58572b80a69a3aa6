import { TimeoutError } from '../batches/timeout-error.js';
import { harmlessly } from '../instrumentation/observe.js';
import { about, inspect, mistake } from '../options/mistakes.js';
import type { Settings } from '../options/settings.js';
import { count } from '../statistics/count.js';
import { Try } from '../try.js';
import { EVERY_KEY, ledgerOf } from './ledger.js';
import type { Entry, Lease, ValueCache, ValueCacheOperation } from './value-cache.js';

// What a loader asks of its value cache. None of it rejects, or waits for long.

export type Reading = Partial<Lease<unknown, unknown>>;

const warnedAbout = new WeakSet<ValueCache>();

/** Gives nothing if the cache failed. */
export function readValues(
  cache: ValueCache,
  settings: Settings,
  keys: readonly unknown[],
): Promise<Reading | undefined> {
  /** A key that cannot be read is a miss, and spoils no other. */
  async function readEach(): Promise<unknown[]> {
    const reads = await tryEach(keys, (key) => cache.get(key));
    const failure = reads.find((read) => read.isFailure());
    if (failure) report(cache, settings, 'get', failure.error);
    return reads;
  }

  return tolerate(cache, settings, 'get', async () => {
    const reading = cache.lease
      ? await cache.lease(keys)
      : { values: await (cache.getValues ? cache.getValues(keys) : readEach()) };
    if (!Array.isArray(reading.values) || reading.values.length !== keys.length) {
      const rule = `The value cache must give a list of ${keys.length} values`;
      throw mistake(settings.owner, `${rule}: ${inspect(reading.values)}`);
    }
    return reading;
  });
}

export async function writeValues(
  cache: ValueCache,
  settings: Settings,
  reading: Reading | undefined,
  entries: readonly Entry<unknown, unknown>[],
): Promise<void> {
  // Without its lease, nobody knows what other processes have cleared meanwhile.
  const store = cache.lease ? reading : cache;
  if (!store || entries.length === 0) return;

  const write = (async () => {
    if (store.setValues) return store.setValues(entries);
    // The ledger must not hear that the write has ended while a part of it is still out.
    const writes = await tryEach(entries, (entry) => cache.set(...entry));
    return writes.map((each) => each.rethrow());
  })();
  ledgerOf(cache).noteWrite(
    entries.map(([key]) => key),
    write,
  );
  await tolerate(cache, settings, 'set', () => write);
}

/** Removes a key, or `EVERY_KEY`, and tells whether that worked. */
export async function removeValue(
  cache: ValueCache | undefined,
  settings: Settings,
  key: unknown,
): Promise<boolean> {
  if (!cache) return true;
  const removal = ledgerOf(cache).remove(key);
  const operation = key === EVERY_KEY ? 'clear' : 'delete';
  return !!(await tolerate(cache, settings, operation, () => removal.then(() => true)));
}

function tryEach<Item>(
  items: readonly Item[],
  work: (item: Item) => PromiseLike<unknown>,
): Promise<Try<unknown>[]> {
  return Promise.all(items.map(async (item) => work(item)).map(Try.tryPromise));
}

async function tolerate<Result>(
  cache: ValueCache,
  settings: Settings,
  operation: ValueCacheOperation,
  work: () => Promise<Result>,
): Promise<Result | undefined> {
  const { valueCacheTimeoutMs: ms = 500, timers, owner } = settings;
  let timer: unknown;
  try {
    return await new Promise((resolve, reject) => {
      const message = `The value cache did not answer "${operation}" within ${ms} ms.`;
      const timeOut = (): void => reject(new TimeoutError(about(owner, message)));
      if (ms < Infinity) timer = timers.setTimeout(timeOut, ms);
      work().then(resolve, reject);
    });
  } catch (error) {
    return void report(cache, settings, operation, error);
  } finally {
    if (ms < Infinity) timers.clearTimeout(timer);
  }
}

function report(
  cache: ValueCache,
  settings: Settings,
  operation: ValueCacheOperation,
  error: unknown,
): void {
  const { onValueCacheError, owner } = settings;
  count(settings, 'valueCacheErrorCount');
  if (onValueCacheError) return harmlessly(() => onValueCacheError(error, operation));
  if (warnedAbout.has(cache)) return;

  warnedAbout.add(cache);
  const message = `The value cache failed in "${operation}". Set onValueCacheError to hear of more.`;
  console.warn(about(owner, message), error);
}
