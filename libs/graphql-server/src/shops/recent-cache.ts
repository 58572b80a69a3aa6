import { LRUCache } from 'lru-cache';
import { within } from '../service/within.js';

interface Entry<Value> {
  askedAt: number;
  /** A promise until the source has answered. */
  answer: Value | Promise<Value>;
  /** The source's last answer. */
  value: Value | undefined;
}

const MAX_ENTRIES = 10_000;
/** How long an old value waits for the new one. */
const PATIENCE_MS = 250;

/** Keeps answers for a short time, and for longer while their source is down or slow. */
export class RecentCache<Value extends object | null> {
  readonly #hits = new LRUCache<string, Entry<Value>>({ max: MAX_ENTRIES });
  /** Apart, so that made-up keys push no real one out. A new key begins here. */
  readonly #misses = new LRUCache<string, Entry<Value>>({ max: MAX_ENTRIES });
  readonly #lifetimeMs: (value: Value | undefined) => number;
  #expiredAt = 0;

  constructor(lifetimeMs: (value: Value | undefined) => number) {
    this.#lifetimeMs = lifetimeMs;
  }

  get(key: string, ask: () => Promise<Value>): Value | Promise<Value> {
    const old = this.#find(key);
    const askedAt = performance.now();
    if (old && old.askedAt > Math.max(this.#expiredAt, askedAt - this.#lifetimeMs(old.value))) {
      return old.answer;
    }
    const asked = ask().then(
      (value) => {
        entry.answer = entry.value = value;
        if (this.#find(key) === entry) this.#store(key, entry);
        return value;
      },
      (error: unknown) => {
        if (entry.value !== undefined) return entry.value;
        entry.askedAt = 0;
        throw error;
      },
    );
    const value = old?.value;
    const answer = value === undefined ? asked : within(PATIENCE_MS, asked, value);
    const entry: Entry<Value> = { askedAt, answer, value };
    this.#store(key, entry);
    return answer;
  }

  /** However old it is. */
  peek(key: string): Value | undefined {
    return this.#find(key)?.value;
  }

  /** The key is asked about again, or else every key. */
  expire(key?: string): void {
    const entry = key === undefined ? undefined : this.#find(key);
    if (entry) entry.askedAt = 0;
    if (key === undefined) this.#expiredAt = performance.now();
  }

  #find(key: string): Entry<Value> | undefined {
    return this.#hits.get(key) ?? this.#misses.get(key);
  }

  #store(key: string, entry: Entry<Value>): void {
    (entry.value ? this.#misses : this.#hits).delete(key);
    (entry.value ? this.#hits : this.#misses).set(key, entry);
  }
}
