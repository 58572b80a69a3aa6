import type { Batch, Entry } from '../batches/batch.js';
import { limitTime } from '../batches/call.js';
import { type Fields, hasFields } from '../batches/fields.js';
import { isFailure } from '../batches/outcome.js';
import type { Settings } from '../options/settings.js';
import { allows, type Ticket } from './ledger.js';
import type { ValueCache } from './value-cache.js';

/** Under what conditions a batch fetches its misses. */
interface Terms {
  readonly ticket: Ticket;
  readonly fields: Fields;
  readonly version: unknown;
}

/** One key that a batch is fetching, and that others may wait for. */
interface Flight extends Terms {
  readonly outcome: Promise<unknown>;
  readonly land: (outcome: unknown) => void;
}

export interface Flights {
  /** The misses that this batch has to fetch. */
  readonly own: Entry[];
  land(entry: Entry, outcome: unknown): void;
  /** To be called once the value is stored. A read from before then may still miss it. */
  close(entry: Entry): void;
}

const ABANDONED = Symbol();
const flightsByCache = new WeakMap<ValueCache, Map<unknown, Flight>>();

/** Lets misses wait for another batch that is fetching them, and others wait for the rest. */
export function coalesce(
  cache: ValueCache,
  batch: Batch,
  misses: readonly Entry[],
  terms: Terms,
  settings: Settings,
  refetch: (batch: Batch) => void,
): Flights {
  const flights = flightsByCache.get(cache) ?? new Map<unknown, Flight>();
  const own = new Map<Entry, Flight>();
  const joined = new Map<Entry, Flight>();
  flightsByCache.set(cache, flights);

  for (const entry of misses) {
    const { cacheKey } = entry;
    const flight = flights.get(cacheKey);
    const isCurrent = flight && allows(flight.ticket, cacheKey) && flight.version === terms.version;
    if (isCurrent && hasFields(flight.fields, batch.fields)) {
      joined.set(entry, flight);
    } else {
      let land!: Flight['land'];
      const started = { ...terms, outcome: new Promise((resolve) => (land = resolve)), land };
      own.set(entry, started);
      flights.set(cacheKey, started);
    }
  }

  /** A key whose fetcher has left is fetched anew. */
  async function wait(relay: Batch): Promise<void> {
    // With retries or a queue, a loader's own fetch may take longer than its timeout too.
    if (!settings.retry && !settings.slots) limitTime(relay, settings);
    const landings = relay.entries.map(async (entry) => {
      const outcome = await joined.get(entry.parent as Entry)?.outcome;
      if (outcome !== ABANDONED) relay.answer(entry, outcome);
    });
    await Promise.all(landings);
    if (!relay.isOver) refetch(relay.relay());
  }
  if (joined.size > 0) void wait(batch.relay([...joined.keys()]));

  function close(entry: Entry): void {
    if (flights.get(entry.cacheKey) === own.get(entry)) flights.delete(entry.cacheKey);
  }
  return {
    own: [...own.keys()],
    land(entry, outcome) {
      if (isFailure(outcome)) close(entry);
      own.get(entry)?.land(isFailure(outcome) && batch.abandonment ? ABANDONED : outcome);
    },
    close,
  };
}
