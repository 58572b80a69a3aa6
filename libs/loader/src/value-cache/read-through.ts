import type { Batch, Entry } from '../batches/batch.js';
import { hasFields, uniteFields } from '../batches/fields.js';
import { isFailure, outcomeOf, unwrap } from '../batches/outcome.js';
import type { Send, Settings } from '../options/settings.js';
import { RESOLVED } from '../promises.js';
import { count } from '../statistics/count.js';
import { Success, Try } from '../try.js';
import { coalesce } from './coalesce.js';
import { allows, ledgerOf } from './ledger.js';
import { readValues, writeValues } from './operations.js';
import { isSelectedValue } from './selected-value.js';
import type { ValueCache } from './value-cache.js';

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
  const { selectFields, completeValueAfterCacheSet } = settings;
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
  let unwrittenCount = toFetch.length;
  if (unwrittenCount === 0) return void ledger.tickets.delete(ticket);

  const arrived: [Entry, unknown][] = [];
  let nextWrite: Promise<void> | undefined;
  async function write(): Promise<void> {
    const taken = arrived.splice(0);
    const values = taken
      .filter(([{ cacheKey }, value]) => value !== undefined && allows(ticket, cacheKey))
      .map(([{ cacheKey }, value]) => [cacheKey, toStored(value)] as const);
    nextWrite = undefined;
    await writeValues(cache, settings, reading, values);
    for (const [entry] of taken) flights?.close(entry);
    if ((unwrittenCount -= taken.length) === 0) ledger.tickets.delete(ticket);
  }

  function toStored(value: unknown): unknown {
    if (selectFields) return { fields: fields ?? null, value };
    return value instanceof Try ? new Success(value) : value;
  }

  // A stream's values are written at its end, unless something waits for each to be stored.
  const writeSoon = (): Promise<void> => (nextWrite ??= RESOLVED.then(write));
  const relay = batch.relay(toFetch, (entry, outcome) => {
    arrived.push([entry, isFailure(outcome) ? undefined : unwrap(outcome)]);
    const answer = (): void => {
      flights?.land(entry, outcome);
      batch.answer(entry, outcome);
    };
    if (completeValueAfterCacheSet) return void writeSoon().then(answer);
    if (relay.isOver) void write();
    else if (flights) void writeSoon();
    answer();
  });
  relay.fields = fields;
  next(relay, settings);
}
