import { RESOLVED } from './promises.js';

/** Gives the time in milliseconds. */
export type Clock = () => number;

export interface Timers {
  setTimeout(callback: () => void, delayMs: number): unknown;
  clearTimeout(timer: unknown): void;
}

// Both look the globals up at each call, so that a test's fake timers are seen.
export const systemClock: Clock = () => Date.now();

export const systemTimers: Timers = {
  setTimeout: (callback, delayMs) => setTimeout(callback, delayMs),
  clearTimeout: (timer) => clearTimeout(timer as number),
};

/** Calls back once the event loop has handled the input that is ready now. */
export function afterPendingInput(callback: () => void): void {
  if (typeof setImmediate === 'function') setImmediate(callback);
  else setTimeout(callback);
}

/**
 * Calls back once no promise job is left, which is when npm `dataloader` dispatches. In Node, a
 * tick that is asked for from inside a promise job runs after all the others. Elsewhere nothing
 * comes sooner than the next task.
 */
export const afterPromiseJobs: (callback: () => void) => void =
  typeof process === 'object' && typeof process.nextTick === 'function'
    ? (callback) => void RESOLVED.then(() => process.nextTick(callback))
    : afterPendingInput;
