import { RESOLVED } from './promises.js';

/** Gives the time in milliseconds. */
export type Clock = () => number;

export interface Timers {
  setTimeout(callback: () => void, delayMs: number): unknown;
  clearTimeout(timer: unknown): void;
}

type Schedule = (callback: () => void) => void;

// Both look the globals up at each call, so that a test's fake timers are seen.
export const systemClock: Clock = () => Date.now();

export const systemTimers: Timers = {
  setTimeout: (callback, delayMs) => setTimeout(callback, delayMs),
  clearTimeout: (timer) => clearTimeout(timer as number),
};

/**
 * No test expects to advance its clock for a batch to leave. So these are taken at import, and if
 * Jest, Vitest or Sinon has faked them by then, from where their clock keeps the real ones.
 */
function unfaked(owner: object | undefined, name: string): Schedule | undefined {
  type Fakeable = Schedule & { clock?: Record<string, Schedule> };
  const schedule = (owner as Record<string, Fakeable> | undefined)?.[name];
  return schedule?.clock?.[`_${name}`] ?? schedule;
}

const nextTick = unfaked(globalThis.process, 'nextTick');

/** Calls back once the event loop has handled the input that is ready now. */
export const afterPendingInput = (unfaked(globalThis, 'setImmediate') ??
  unfaked(globalThis, 'setTimeout')) as Schedule;

/**
 * Calls back once no promise job is left, which is when npm `dataloader` dispatches. In Node, a
 * tick that is asked for from inside a promise job runs after all the others. Elsewhere nothing
 * comes sooner than the next task.
 */
export const afterPromiseJobs: Schedule = nextTick
  ? (callback) => void RESOLVED.then(() => nextTick(callback))
  : afterPendingInput;
