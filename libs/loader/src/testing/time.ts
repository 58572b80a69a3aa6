import { setImmediate } from 'node:timers/promises';
import type { Clock, Timers } from '../index.js';

/** Lets everything happen that needs no timer and no input. */
export async function idle(): Promise<void> {
  for (let turn = 0; turn < 3; turn++) await setImmediate();
}

export interface Gate<Value = void> {
  readonly opened: Promise<Value>;
  open(value: Value): void;
}

export function createGate<Value = void>(): Gate<Value> {
  let open: (value: Value) => void = () => {};
  const opened = new Promise<Value>((resolve) => (open = resolve));
  return { opened, open };
}

export async function hasSettled(promise: Promise<unknown>): Promise<boolean> {
  const settled = Promise.allSettled([promise]).then(() => true);
  return Promise.race([settled, idle().then(() => false)]);
}

/** A clock and timers that move only when told to. */
export class ManualTime implements Timers {
  #now = 0;
  readonly #timers = new Set<{ at: number; callback: () => void }>();

  readonly clock: Clock = () => this.#now;

  get timerCount(): number {
    return this.#timers.size;
  }

  setTimeout(callback: () => void, delayMs: number): unknown {
    const timer = { at: this.#now + delayMs, callback };
    this.#timers.add(timer);
    return timer;
  }

  clearTimeout(timer: unknown): void {
    this.#timers.delete(timer as never);
  }

  async advance(milliseconds: number): Promise<void> {
    const end = this.#now + milliseconds;
    for (;;) {
      await idle();
      const [next] = [...this.#timers].sort((one, other) => one.at - other.at);
      if (!next || next.at > end) break;
      this.#timers.delete(next);
      this.#now = next.at;
      next.callback();
    }
    this.#now = end;
  }
}
