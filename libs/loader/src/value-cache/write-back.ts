import type { Batch, Entry } from '../batches/batch.js';
import type { Fields } from '../batches/fields.js';
import { isFailure, unwrap } from '../batches/outcome.js';
import type { Settings } from '../options/settings.js';
import { RESOLVED } from '../promises.js';
import { Success, Try } from '../try.js';
import type { Flights } from './coalesce.js';
import { allows, ledgerOf, type Ticket } from './ledger.js';
import { type Reading, writeValues } from './operations.js';
import type { ValueCache } from './value-cache.js';

/** What a batch's read of the value cache leaves to its writes. */
interface Visit {
  readonly cache: ValueCache;
  readonly settings: Settings;
  /** It is given back after the last write. */
  readonly ticket: Ticket;
  readonly reading: Reading | undefined;
  readonly fields: Fields;
  readonly flights: Flights | undefined;
}

/** Gives the batch that fetches these misses, and stores their values on the way back. */
export function writeBack(batch: Batch, toFetch: readonly Entry[], visit: Visit): Batch {
  const { cache, settings, ticket, reading, fields, flights } = visit;
  const { selectFields, completeValueAfterCacheSet } = settings;
  let unwrittenCount = toFetch.length;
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
    if ((unwrittenCount -= taken.length) === 0) ledgerOf(cache).tickets.delete(ticket);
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
  return relay;
}
