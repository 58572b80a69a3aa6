import { inspect, mistake, type Named } from './mistakes.js';

export interface Rule {
  /** Completes "… must be". */
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}

/** A longer delay overflows `setTimeout`, which then fires at once. */
const MAX_DELAY_MS = 2 ** 31 - 1;

export const aBoolean = rule('true or false', (value) => typeof value === 'boolean');
export const aFunction = rule('a function', (value) => typeof value === 'function');
export const someTimers = anObjectWith('setTimeout', 'clearTimeout');

export const aLimit = rule(
  'a positive integer',
  (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
);

export const aDelay = rule(
  `a number of milliseconds from 0 to ${MAX_DELAY_MS}`,
  (value) => typeof value === 'number' && value >= 0 && value <= MAX_DELAY_MS,
);

export const aTimeout = rule(
  `a positive number of milliseconds up to ${MAX_DELAY_MS}, or Infinity`,
  (value) => value === Infinity || (value !== 0 && aDelay.accepts(value)),
);

export const aLifetime = rule(
  'a positive number of milliseconds',
  (value) => typeof value === 'number' && value > 0,
);

export function rule(expected: string, accepts: Rule['accepts']): Rule {
  return { expected, accepts };
}

export function anObjectWith(...methods: string[]): Rule {
  return rule(
    `an object with the methods ${methods.join(', ')}`,
    (value) => missingMethods(value, methods).length === 0,
  );
}

export function missingMethods(value: unknown, methods: readonly string[]): string[] {
  const object = value as Record<string, unknown> | null | undefined;
  return methods.filter((method) => typeof object?.[method] !== 'function');
}

/** Gives the value back, unless it breaks the rule. */
export function required<T>(owner: Named, name: string, value: T, rule: Rule): T {
  if (rule.accepts(value)) return value;
  throw mistake(owner, `${name} must be ${rule.expected}: ${inspect(value)}`);
}

/** Like `required`, but it lets `undefined` pass. */
export function optional<T>(owner: Named, name: string, value: T, rule: Rule): T {
  return value === undefined ? value : required(owner, name, value, rule);
}
