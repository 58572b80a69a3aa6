import { cacheKeyOf, type Send, type Settings } from '../options/settings.js';
import { Try } from '../try.js';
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
  const { source, cacheKeyFn } = settings;
  if (!source.isKeyed || !cacheKeyFn || !batch.entries.some(hasContext))
    return next(batch, settings);
  const rounds: Entry[][] = [];
  for (const group of groupBy(batch.entries, ({ key }) => resultKeyOf(settings, key)).values()) {
    group.forEach((entry, round) => (rounds[round] ??= []).push(entry));
  }
  for (const entries of rounds) next(batch.relay(entries), settings);
}

/** What a key is matched by in a result. That has no contexts, which `cacheKeyFn` may insist on. */
export function resultKeyOf(settings: Settings, key: unknown): unknown {
  return settings.cacheKeyFn ? Try.tryCall(() => cacheKeyOf(settings, key)).orElse(key) : key;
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
