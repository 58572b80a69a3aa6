import { aBoolean, aFunction, aLifetime, aLimit, optional } from '../options/rules.js';
import { RESOLVED } from '../promises.js';
import { type Clock, systemClock } from '../time.js';
import { EVERY_KEY, ledgerOf } from './ledger.js';
import type { Entry, ValueCache } from './value-cache.js';

export interface MemoryValueCacheOptions {
  /** The most values that it holds. The one unused for longest goes first. Default: 10,000. */
  maxSize?: number;
  /** How long a value lasts after it was set. Default: a minute. */
  ttlMs?: number;
  /** Lets the loaders that miss one key at once make one call between them. Default: false. */
  coalesce?: boolean;
  clock?: Clock;
}

/** A link in a ring that is ordered by last use. */
class Slot<K, V> {
  older: Slot<K, V> = this;
  newer: Slot<K, V> = this;

  constructor(
    readonly key: K,
    readonly value: V,
    readonly expiresAt: number,
  ) {}

  unlink(): void {
    this.older.newer = this.newer;
    this.newer.older = this.older;
  }

  moveBefore(newer: Slot<K, V>): void {
    this.unlink();
    this.older = newer.older;
    this.newer = newer;
    this.older.newer = newer.older = this;
  }
}

/** A bounded cache with expiry and no timer. It holds the values themselves, not copies. */
export class MemoryValueCache<K = unknown, V = unknown> implements ValueCache<K, V> {
  readonly coalesce: boolean;
  readonly #maxSize: number;
  readonly #ttlMs: number;
  readonly #clock: Clock;
  readonly #slots = new Map<K, Slot<K, V>>();
  /** Holds no value. It joins the newest slot to the oldest. */
  readonly #clasp = new Slot(undefined as K, undefined as V, 0);

  constructor({ maxSize, ttlMs, coalesce, clock }: MemoryValueCacheOptions = {}) {
    this.coalesce = optional({}, 'coalesce', coalesce, aBoolean) ?? false;
    this.#maxSize = optional({}, 'maxSize', maxSize, aLimit) ?? 10_000;
    this.#ttlMs = optional({}, 'ttlMs', ttlMs, aLifetime) ?? 60_000;
    this.#clock = optional({}, 'clock', clock, aFunction) ?? systemClock;
  }

  /** Expired values count until they are read or pushed out. */
  get size(): number {
    return this.#slots.size;
  }

  get(key: K): Promise<V | undefined> {
    return Promise.resolve(this.#read(key, this.#clock()));
  }

  getValues(keys: readonly K[]): Promise<(V | undefined)[]> {
    const now = this.#clock();
    return Promise.resolve(keys.map((key) => this.#read(key, now)));
  }

  set(key: K, value: V): Promise<void> {
    return this.setValues([[key, value]]);
  }

  setValues(entries: readonly Entry<K, V>[]): Promise<void> {
    const expiresAt = this.#clock() + this.#ttlMs;
    for (const [key, value] of entries) {
      const slot = new Slot(key, value, expiresAt);
      this.#slots.get(key)?.unlink();
      this.#slots.set(key, slot);
      slot.moveBefore(this.#clasp);
      if (this.#slots.size > this.#maxSize) this.#drop(this.#clasp.newer.key);
    }
    return RESOLVED;
  }

  /** As with a loader's `clear`, no load that is under way writes the key back. */
  delete(key: K): Promise<void> {
    ledgerOf(this).revoke(key);
    this.#drop(key);
    return RESOLVED;
  }

  clear(): Promise<void> {
    ledgerOf(this).revoke(EVERY_KEY);
    this.#slots.clear();
    this.#clasp.older = this.#clasp.newer = this.#clasp;
    return RESOLVED;
  }

  #read(key: K, now: number): V | undefined {
    const slot = this.#slots.get(key);
    if (!slot) return undefined;
    if (slot.expiresAt <= now) return void this.#drop(key);
    slot.moveBefore(this.#clasp);
    return slot.value;
  }

  #drop(key: K): void {
    this.#slots.get(key)?.unlink();
    this.#slots.delete(key);
  }
}
