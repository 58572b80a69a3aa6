import { inspect, mistake } from '../options/mistakes.js';
import type { Settings } from '../options/settings.js';
import { rejectWith } from '../promises.js';
import { Ledger, type Ticket } from './ledger.js';
import { reportFailure, tolerate } from './tolerate.js';
import type { Entry, Lease, ValueCache } from './value-cache.js';

type Entries = readonly Entry<unknown, unknown>[];

/** One batch's dealings with the value cache: a read, some writes, and `end`. None of them fails. */
export class CacheVisit<K> {
  readonly #cache: ValueCache;
  readonly #settings: Settings<K>;
  readonly #ledger: Ledger;
  readonly #ticket: Ticket;
  #lease: Lease<unknown, unknown> | undefined;

  constructor(
    cache: ValueCache,
    settings: Settings<K>,
    readonly cacheKeys: readonly unknown[],
  ) {
    this.#cache = cache;
    this.#settings = settings;
    this.#ledger = Ledger.of(cache);
    this.#ticket = this.#ledger.issueTicket(cacheKeys);
  }

  /** Calls back with a value or `undefined` for each key. */
  read(proceed: (values: unknown[]) => void): void {
    tolerate(this.#settings, 'get', this.#startReading(), (succeeded, result) => {
      const values = succeeded ? this.#checked(result) : undefined;
      if (values) this.#ledger.retryFailedRemovals();
      proceed(
        this.cacheKeys.map((key, index) =>
          this.#ticket.allows(key) ? values?.[index] : undefined,
        ),
      );
    });
  }

  write(entries: Entries, proceed: () => void): void {
    const allowed = entries.filter(([key]) => this.#ticket.allows(key));
    // Without its lease, nobody knows what other processes have cleared meanwhile.
    if (allowed.length === 0 || (this.#cache.lease && !this.#lease)) return proceed();

    const writing = this.#startWriting(allowed);
    this.#ledger.noteWrite(allowed, writing);
    tolerate(this.#settings, 'set', writing, proceed);
  }

  end(): void {
    this.#ledger.returnTicket(this.#ticket);
  }

  #startReading(): Promise<unknown> {
    const cache = this.#cache;
    const keys = this.cacheKeys;
    try {
      if (cache.lease) return this.#readWithLease(cache.lease(keys));
      if (cache.getValues) return Promise.resolve(cache.getValues(keys));
      return this.#readOneByOne();
    } catch (error) {
      return rejectWith(error);
    }
  }

  async #readWithLease(leasing: PromiseLike<Lease<unknown, unknown>>): Promise<unknown> {
    this.#lease = await leasing;
    return this.#lease.values;
  }

  /** A key that cannot be read is a miss, and spoils no other. */
  async #readOneByOne(): Promise<unknown[]> {
    const reads = await Promise.allSettled(this.cacheKeys.map(async (key) => this.#cache.get(key)));
    const failure = reads.find((read) => read.status === 'rejected');
    if (failure) reportFailure(this.#settings, 'get', failure.reason);
    return reads.map((read) => (read.status === 'fulfilled' ? read.value : undefined));
  }

  #checked(values: unknown): unknown[] | undefined {
    const count = this.cacheKeys.length;
    if (Array.isArray(values) && values.length === count) return values as unknown[];
    const message = `The value cache must give a list of ${count} values: ${inspect(values)}`;
    reportFailure(this.#settings, 'get', mistake(this.#settings.owner, message));
    return undefined;
  }

  async #startWriting(entries: Entries): Promise<unknown> {
    const store = this.#lease ?? this.#cache;
    if (store.setValues) return store.setValues(entries);

    // The ledger must not hear that the write has ended while a part of it is still out.
    const writes = entries.map(async ([key, value]) => this.#cache.set(key, value));
    await Promise.allSettled(writes);
    return Promise.all(writes);
  }
}
