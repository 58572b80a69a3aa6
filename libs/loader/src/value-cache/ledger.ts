import { ignore } from '../promises.js';
import type { ValueCache } from './value-cache.js';

/** Stands for all keys where one is expected. */
export const EVERY_KEY = Symbol();

/** When a removal fails and this many are open, one `clear` is owed in their place. */
const MAX_UNCONFIRMED = 10_000;

/** The keys that have been cleared since a batch began to read the cache. */
export type Ticket = Set<unknown>;

/** Whether the cache's value for this key may be used, and a fetched one written. */
export function allows(ticket: Ticket, key: unknown): boolean {
  return !ticket.has(key) && !ticket.has(EVERY_KEY);
}

const ledgers = new WeakMap<ValueCache, Ledger>();

export function ledgerOf(cache: ValueCache): Ledger {
  if (!ledgers.has(cache)) ledgers.set(cache, new Ledger(cache));
  return ledgers.get(cache) as Ledger;
}

/**
 * Keeps a cleared value from coming back. There is one ledger for each cache, whichever loaders use
 * it, and it closes three gaps:
 *
 * - A fetch from before the clear ends after it. Its ticket no longer allows the write.
 * - A write from before the clear lands after it. The key is removed again once the write has ended.
 * - The removal is slow, or fails. The key counts as a miss until a removal has succeeded.
 */
class Ledger {
  /** A batch keeps its ticket here until its last write. */
  readonly tickets = new Set<Ticket>();
  readonly #cache: ValueCache;
  readonly #keysByWrite = new Map<Promise<unknown>, ReadonlySet<unknown>>();
  readonly #unconfirmed = new Map<unknown, { hasFailed?: boolean }>();

  constructor(cache: ValueCache) {
    this.#cache = cache;
  }

  issueTicket(keys: readonly unknown[]): Ticket {
    const ticket = new Set([EVERY_KEY, ...keys].filter((key) => this.#unconfirmed.has(key)));
    this.tickets.add(ticket);
    return ticket;
  }

  revoke(key: unknown): void {
    for (const ticket of this.tickets) ticket.add(key);
  }

  noteWrite(keys: readonly unknown[], write: Promise<unknown>): void {
    const end = (): boolean => this.#keysByWrite.delete(write);
    this.#keysByWrite.set(write, new Set(keys));
    write.then(end, end);
  }

  async remove(key: unknown): Promise<void> {
    const unconfirmed = this.#unconfirmed;
    const isEvery = key === EVERY_KEY;
    const remove = (): PromiseLike<unknown> =>
      isEvery ? this.#cache.clear() : this.#cache.delete(key);
    const removal = { hasFailed: false };
    if (isEvery) unconfirmed.clear();
    unconfirmed.set(key, removal);
    this.revoke(key);

    const writes = [...this.#keysByWrite].filter(([, keys]) => isEvery || keys.has(key));
    try {
      await remove();
      if (writes.length > 0) await Promise.allSettled(writes.map(([write]) => write)).then(remove);
    } catch (error) {
      removal.hasFailed = true;
      if (unconfirmed.size > MAX_UNCONFIRMED) {
        unconfirmed.clear();
        unconfirmed.set(EVERY_KEY, { hasFailed: true });
      }
      throw error;
    }
    if (unconfirmed.get(key) === removal) unconfirmed.delete(key);
  }

  /** To be called when the cache has shown that it works. */
  retryFailedRemovals(): void {
    for (const [key, { hasFailed }] of [...this.#unconfirmed]) {
      if (hasFailed) this.remove(key).catch(ignore);
    }
  }
}
