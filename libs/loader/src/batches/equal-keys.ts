import { cacheKeyOf, type Send, type Settings } from '../options/settings.js';
import type { Batch, Entry } from './batch.js';

/** Hands on each cache key once. */
export function mergeEqualKeys(batch: Batch, settings: Settings, next: Send): void {
  if (!settings.dedupe && !settings.source.isKeyed) return next(batch, settings);
  const groups = groupBy(batch.entries, ({ cacheKey }) => cacheKey);
  if (groups.size === batch.entries.length) return next(batch, settings);
  const distinct = [...groups.values()].map((group) => group.find(hasContext) ?? group[0]);
  const relay = batch.relay(distinct, ({ cacheKey }, outcome) => {
    groups.get(cacheKey)?.forEach((entry) => batch.answer(entry, outcome));
  });
  next(relay, settings);
}

/** A result that names its keys cannot tell one key's contexts apart, so each gets its own call. */
export function separateEqualKeys(batch: Batch, settings: Settings, next: Send): void {
  if (!mayBeSeparated(settings) || !batch.entries.some(hasContext)) return next(batch, settings);
  const rounds: Entry[][] = [];
  const matchKeyOf = keyMatcher(batch, settings);
  for (const group of groupBy(batch.entries, ({ key }) => matchKeyOf(key)).values()) {
    group.forEach((entry, round) => (rounds[round] ??= []).push(entry));
  }
  for (const entries of rounds) next(batch.relay(entries), settings);
}

/** Whether one key can come with several cache keys, to a function that gets each key once. */
export function mayBeSeparated({ source, cacheKeyFn, selectFields }: Settings): boolean {
  return source.isKeyed && !!cacheKeyFn && !selectFields;
}

/** Gives what a key is matched by in a result. That has no contexts, so one stands in for all. */
export function keyMatcher({ entries }: Batch, settings: Settings): (key: unknown) => unknown {
  const keyContext = entries.find(hasContext)?.keyContext;
  return (key) => (key == null ? key : cacheKeyOf(settings, key, keyContext));
}

export function groupBy<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => unknown,
): Map<unknown, [Item, ...Item[]]> {
  const groups = new Map<unknown, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

function hasContext({ keyContext }: Entry): boolean {
  return keyContext !== undefined;
}
