import { aFunction, required, type Rule } from '../options/rules.js';
import type { AnyDataLoader } from './registry.js';

/** Says whether the loader that is registered under `key` should be dispatched now. */
export type DispatchTest = (key: string, loader: AnyDataLoader) => boolean;

export interface DispatchPredicate extends DispatchTest {
  and(other: DispatchTest): DispatchPredicate;
  or(other: DispatchTest): DispatchPredicate;
  negate(): DispatchPredicate;
}

const aThreshold: Rule = {
  expected: 'a number that is not negative',
  accepts: (value) => typeof value === 'number' && value >= 0,
};

function from(test: DispatchTest): DispatchPredicate {
  required({}, 'A predicate', test, aFunction);
  return Object.assign((key: string, loader: AnyDataLoader) => test(key, loader), {
    and: (other: DispatchTest) => from((key, loader) => test(key, loader) && other(key, loader)),
    or: (other: DispatchTest) => from((key, loader) => test(key, loader) || other(key, loader)),
    negate: () => from((key, loader) => !test(key, loader)),
  });
}

export const DispatchPredicate = {
  /** Gives a function of your own `and`, `or` and `negate`. */
  from,
  always: from(() => true),
  never: from(() => false),

  dispatchIfDepthGreaterThan: (depth: number): DispatchPredicate => {
    required({}, 'The depth', depth, aThreshold);
    return from((_key, loader) => loader.dispatchDepth() > depth);
  },

  /** True once more than this time has passed since the loader's last dispatch. */
  dispatchIfLongerThan: (milliseconds: number): DispatchPredicate => {
    required({}, 'The time', milliseconds, aThreshold);
    return from((_key, loader) => loader.getTimeSinceDispatch() > milliseconds);
  },
} as const;
