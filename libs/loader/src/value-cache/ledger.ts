import { ignore } from '../promises.js';
import type { Entry, ValueCache } from './value-cache.js';

/** Stands for all keys where one is expected. */
export const EVERY_KEY = Symbol('every key');

/** When a removal fails and this many are open, one `clear` is owed in their place. */
const MAX_UNCONFIRMED = 10_000;

/** A batch's right to the cache, from its read until its last write. */
export class Ticket {
  #cleared: Set<unknown> | undefined;

  /** Whether the cache's value for this key may be used, and a fetched one written. */
  allows(key: unknown): boolean {
    return !this.#cleared || !(this.#cleared.has(key) || this.#cleared.has(EVERY_KEY));
  }

  revoke(key: unknown): void {
    (this.#cleared ??= new Set()).add(key);
  }
}

interface Write {
  readonly keys: ReadonlySet<unknown>;
  readonly ended: Promise<void>;
}

/**
 * Keeps a cleared value from coming back. There is one ledger for each cache, whichever loaders use
 * it, and it closes three gaps:
 *
 * - A fetch from before the clear ends after it. Its ticket no longer allows the write.
 * - A write from before the clear lands after it. The key is removed again once the write has ended.
 * - The removal is slow, or fails. The key counts as a miss until a removal has succeeded.
 */
export class Ledger {
  static readonly #byCache = new WeakMap<ValueCache, Ledger>();

  readonly #cache: ValueCache;
  readonly #tickets = new Set<Ticket>();
  readonly #writes = new Set<Write>();
  readonly #unconfirmed = new Map<unknown, { hasFailed: boolean }>();

  static of(cache: ValueCache): Ledger {
    let ledger = Ledger.#byCache.get(cache);
    if (!ledger) Ledger.#byCache.set(cache, (ledger = new Ledger(cache)));
    return ledger;
  }

  private constructor(cache: ValueCache) {
    this.#cache = cache;
  }

  issueTicket(keys: readonly unknown[]): Ticket {
    const ticket = new Ticket();
    this.#tickets.add(ticket);
    if (this.#unconfirmed.size === 0) return ticket;
    for (const key of [EVERY_KEY, ...keys]) if (this.#unconfirmed.has(key)) ticket.revoke(key);
    return ticket;
  }

  returnTicket(ticket: Ticket): void {
    this.#tickets.delete(ticket);
  }

  revoke(key: unknown): void {
    for (const ticket of this.#tickets) ticket.revoke(key);
  }

  noteWrite(entries: readonly Entry<unknown, unknown>[], writing: Promise<unknown>): void {
    const end = (): void => void this.#writes.delete(write);
    const write = { keys: new Set(entries.map(([key]) => key)), ended: writing.then(end, end) };
    this.#writes.add(write);
  }

  async remove(key: unknown): Promise<void> {
    const removal = { hasFailed: false };
    if (key === EVERY_KEY) this.#unconfirmed.clear();
    this.#unconfirmed.set(key, removal);
    this.revoke(key);

    const writes = [...this.#writes].filter(({ keys }) => key === EVERY_KEY || keys.has(key));
    try {
      await this.#removeFromCache(key);
      if (writes.length > 0) {
        await Promise.all(writes.map(({ ended }) => ended));
        await this.#removeFromCache(key);
      }
    } catch (error) {
      removal.hasFailed = true;
      this.#limitUnconfirmed();
      throw error;
    }
    if (this.#unconfirmed.get(key) === removal) this.#unconfirmed.delete(key);
  }

  /** To be called when the cache has shown that it works. */
  retryFailedRemovals(): void {
    if (this.#unconfirmed.size === 0) return;
    for (const [key, { hasFailed }] of [...this.#unconfirmed]) {
      if (hasFailed) this.remove(key).catch(ignore);
    }
  }

  #removeFromCache(key: unknown): PromiseLike<unknown> {
    return key === EVERY_KEY ? this.#cache.clear() : this.#cache.delete(key);
  }

  #limitUnconfirmed(): void {
    if (this.#unconfirmed.size <= MAX_UNCONFIRMED) return;
    this.#unconfirmed.clear();
    this.#unconfirmed.set(EVERY_KEY, { hasFailed: true });
  }
}
