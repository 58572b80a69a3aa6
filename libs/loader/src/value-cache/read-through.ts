import type { Batch } from '../batches/batch.js';
import { hasFields, uniteFields } from '../batches/fields.js';
import { outcomeOf } from '../batches/outcome.js';
import type { Send, Settings } from '../options/settings.js';
import { count } from '../statistics/count.js';
import { Try } from '../try.js';
import { coalesce } from './coalesce.js';
import { allows, ledgerOf } from './ledger.js';
import { readValues } from './operations.js';
import { isSelectedValue } from './selected-value.js';
import type { ValueCache } from './value-cache.js';
import { writeBack } from './write-back.js';

/** Answers what it can from the value cache, hands on the rest, and stores what comes back. */
export function readThrough(batch: Batch, settings: Settings, next: Send): void {
  if (settings.valueCache) void visit(settings.valueCache, batch, settings, next);
  else next(batch, settings);
}

async function visit(
  cache: ValueCache,
  batch: Batch,
  settings: Settings,
  next: Send,
): Promise<void> {
  const { selectFields } = settings;
  const ledger = ledgerOf(cache);
  const cacheKeys = batch.entries.map(({ cacheKey }) => cacheKey);
  const ticket = ledger.issueTicket(cacheKeys);
  const reading = await readValues(cache, settings, cacheKeys);
  if (reading) ledger.retryFailedRemovals();

  let { fields } = batch;
  function valueIn(found: unknown): unknown {
    const stored: unknown = found instanceof Try ? found.toOptional() : found;
    if (!selectFields) return stored;
    if (!isSelectedValue(stored)) return undefined;
    if (hasFields(stored.fields ?? undefined, batch.fields)) return stored.value;
    // What takes its place never has fewer fields.
    return void (fields = uniteFields(fields, stored.fields ?? undefined));
  }

  const misses = batch.entries.filter((entry, index) => {
    const { key, keyContext, cacheKey } = entry;
    const value = allows(ticket, cacheKey) ? valueIn(reading?.values?.[index]) : undefined;
    const isMiss = value === undefined;
    count(settings, isMiss ? 'valueCacheMissCount' : 'valueCacheHitCount', { key, keyContext });
    if (!isMiss) batch.answer(entry, outcomeOf(value));
    return isMiss && !batch.isOver;
  });

  // Without its lease, a batch cannot know what other processes have cleared, so it shares nothing.
  const version = reading ? reading.version : cache.lease && {};
  const refetch = (rest: Batch): void => readThrough(rest, settings, next);
  const flights = cache.coalesce
    ? coalesce(cache, batch, misses, { ticket, fields, version }, settings, refetch)
    : undefined;
  const toFetch = flights?.own ?? misses;
  if (toFetch.length === 0) return void ledger.tickets.delete(ticket);
  next(writeBack(batch, toFetch, { cache, settings, ticket, reading, fields, flights }), settings);
}
