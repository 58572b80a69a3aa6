import type { Batch } from '../batches/batch.js';
import type { Environment } from '../batches/environment.js';
import { createSlots, type Slots } from '../batches/slots.js';
import { type Instrumentation, listInstrumentation } from '../instrumentation/instrumentation.js';
import { systemClock, systemTimers } from '../time.js';
import { mistake, type Named } from './mistakes.js';
import type { Options } from './options.js';
import {
  aBoolean,
  aDelay,
  aFunction,
  aLimit,
  anObjectWith,
  aTimeout,
  missingMethods,
  optional,
  required,
  rule,
  type Rule,
  someTimers,
} from './rules.js';

/** Where a loader's values come from. There is one for each kind of batch function. */
export interface Source {
  /** The type that the batch function must return. */
  readonly returns: string;
  /** Whether the result names its keys, so that the function must get each one once. */
  readonly isKeyed: boolean;
  /** Whether this is npm `dataloader`'s kind. */
  readonly isPlain?: boolean;
  /** Sees to it that the batch is answered or failed. */
  fetch(batch: Batch, settings: Settings, env: Environment): void;
}

export type AnyOptions = Options<unknown, unknown> & { keyOf?: (row: unknown) => unknown };
type Defaulted = 'dispatch' | 'cacheErrors' | 'clock' | 'timers';

/** Takes a batch further on its way to the batch function. */
export type Send = (batch: Batch, settings: Settings) => void;

/** Checked options with their defaults: what all the parts of one loader have in common. */
export interface Settings
  extends Omit<AnyOptions, Defaulted>, Required<Pick<AnyOptions, Defaulted>> {
  /** The loader or the shared batches. It is `this` in the functions that they were given. */
  owner: Named;
  readonly source: Source;
  readonly batchLoadFn: (keys: unknown[], env: Environment) => unknown;
  /** As they were given. */
  readonly options: AnyOptions | undefined;
  /** Its own, and those of the registries that it is in. */
  instrumentations: readonly Instrumentation[];
  /** It uses nothing that npm `dataloader` lacks. */
  isPlain: boolean;
  slots?: Slots;
  /** Of shared batches. */
  partition?: unknown;
}

const CACHE_METHODS = ['get', 'set', 'delete', 'clear'];
const anything = rule('', () => true);
const NONE: readonly never[] = [];

/** The options that npm `dataloader` has too, by its rules and in its words. */
const PLAIN_RULES: Record<string, Rule> = {
  batch: anything,
  cache: anything,
  cacheMap: anything,
  maxBatchSize: rule('a positive number', (value) => typeof value === 'number' && !(value < 1)),
  batchScheduleFn: aFunction,
  cacheKeyFn: aFunction,
};

const RULES: Record<string, Rule> = {
  ...PLAIN_RULES,
  context: anything,
  instrumentation: anything,
  dispatch: rule(
    `'auto', 'manual' or { windowMs } with ${aDelay.expected}`,
    (value) =>
      value === 'auto' ||
      value === 'manual' ||
      aDelay.accepts((value as { windowMs?: unknown } | null)?.windowMs),
  ),
  retry: rule('{ attempts, delayMs, when }', (value) => !!value && typeof value === 'object'),
  scheduler: aFunction,
  onValueCacheError: aFunction,
  clock: aFunction,
  cacheErrors: aBoolean,
  dedupe: aBoolean,
  selectFields: aBoolean,
  completeValueAfterCacheSet: aBoolean,
  maxConcurrency: aLimit,
  timeoutMs: aTimeout,
  valueCacheTimeoutMs: aTimeout,
  signal: rule('an AbortSignal', anObjectWith('addEventListener').accepts),
  statisticsCollector: anObjectWith('count', 'getStatistics'),
  valueCache: anObjectWith(...CACHE_METHODS),
  timers: someTimers,
  keyOf: aFunction,
};

export function readSettings(
  owner: Named,
  source: Source,
  batchLoadFn: unknown,
  options: AnyOptions | undefined,
): Settings {
  const settings: Settings = {
    owner,
    source,
    batchLoadFn: batchLoadFn as Settings['batchLoadFn'],
    options,
    instrumentations: NONE,
    isPlain: source.isPlain === true,
    dispatch: 'auto',
    cacheErrors: true,
    clock: systemClock,
    timers: systemTimers,
  };
  if (options) readOptions(settings, options);
  return settings;
}

function readOptions(settings: Settings, options: AnyOptions): void {
  const { owner } = settings;
  // Looking only at what was given is quicker, but would miss the methods of a class.
  for (const name in Object.getPrototypeOf(options) === Object.prototype ? options : RULES) {
    const value = options[name as keyof AnyOptions];
    const isIgnored = name === 'maxBatchSize' && options.batch === false;
    if (value === undefined || isIgnored || !Object.hasOwn(RULES, name)) continue;
    (settings as unknown as Record<string, unknown>)[name] = required(
      owner,
      name,
      value,
      RULES[name] as Rule,
    );
    if (!PLAIN_RULES[name]) settings.isPlain = false;
  }
  if (options.batch === false) settings.maxBatchSize = 1;
  const { cache, cacheMap, dispatch, maxConcurrency = Infinity, retry } = settings;
  const missing = cacheMap && cache !== false ? missingMethods(cacheMap, CACHE_METHODS) : NONE;
  if (missing.length > 0) {
    throw mistake(owner, `Custom cacheMap missing methods: ${missing.join(', ')}`);
  }
  if (dispatch !== 'auto' && settings.batchScheduleFn) {
    throw mistake(owner, 'dispatch and batchScheduleFn both say when a batch leaves: give one.');
  }
  optional(owner, 'retry.attempts', retry?.attempts, aLimit);
  optional(owner, 'retry.delayMs', retry?.delayMs, aDelay);
  optional(owner, 'retry.when', retry?.when, aFunction);
  settings.instrumentations = listInstrumentation(owner, settings.instrumentation);
  if (maxConcurrency < Infinity) settings.slots = createSlots(maxConcurrency);
}

export function cacheKeyOf(settings: Settings, key: unknown, keyContext?: unknown): unknown {
  const { cacheKeyFn, owner } = settings;
  if (!cacheKeyFn) return key;
  // A function with more parameters, such as JSON.stringify, means something else by its second.
  const hasContext = keyContext !== undefined && !settings.selectFields && cacheKeyFn.length < 3;
  return hasContext ? cacheKeyFn.call(owner, key, keyContext) : cacheKeyFn.call(owner, key);
}
