import { LRUCache } from 'lru-cache';

interface Entry<Value> {
  askedAt: number;
  /** A promise while the source is being asked. */
  answer: Value | Promise<Value>;
  /** The source's last answer. */
  value: Value | undefined;
}

const MAX_ENTRIES = 10_000;
/** How long an old value waits for the new one. */
const PATIENCE_MS = 250;

/** Keeps answers for a short time, and for longer while their source is down or slow. */
export class RecentCache<Value extends object | null> {
  readonly #entries = new LRUCache<string, Entry<Value>>({ max: MAX_ENTRIES });
  readonly #lifetimeMs: (value: Value | undefined) => number;
  #expiredAt = 0;

  constructor(lifetimeMs: (value: Value | undefined) => number) {
    this.#lifetimeMs = lifetimeMs;
  }

  get(key: string, ask: () => Promise<Value>): Value | Promise<Value> {
    const old = this.#entries.get(key);
    const askedAt = performance.now();
    if (old && old.askedAt > Math.max(this.#expiredAt, askedAt - this.#lifetimeMs(old.value))) {
      return old.answer;
    }
    const asked = ask().then(
      (value) => (entry.answer = entry.value = value),
      (error: unknown) => {
        if (entry.value !== undefined) return entry.value;
        this.#entries.delete(key);
        throw error;
      },
    );
    const value = old?.value;
    const answer = value === undefined ? asked : orAfterPatience(asked, value);
    const entry: Entry<Value> = { askedAt, answer, value };
    this.#entries.set(key, entry);
    return answer;
  }

  /** However old it is. */
  peek(key: string): Value | undefined {
    return this.#entries.peek(key)?.value;
  }

  /** The key is asked about again, or else every key. */
  expire(key?: string): void {
    const entry = key === undefined ? undefined : this.#entries.peek(key);
    if (entry) entry.askedAt = 0;
    if (key === undefined) this.#expiredAt = performance.now();
  }
}

function orAfterPatience<Value>(asked: Promise<Value>, old: Value): Promise<Value> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS, old);
    void asked.then(resolve).finally(() => clearTimeout(timer));
  });
}
