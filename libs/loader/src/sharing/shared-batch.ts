import { Batch, type Entry } from '../batches/batch.js';
import { uniteFields } from '../batches/fields.js';
import { BatchFailure } from '../batches/outcome.js';
import { cacheKeyOf, type Settings } from '../options/settings.js';
import { ignore, RESOLVED } from '../promises.js';

/** Gives each member a call of its own after the shared one has failed. */
export interface RetryAlone {
  isWanted(error: unknown): boolean;
  send(member: Batch): void;
}

interface SharedEntry extends Entry {
  keyContext: unknown;
  readonly askers: [member: Batch, entry: Entry][];
}

/** Stands for the batches of several requests, its members, and holds each of their keys once. */
export class SharedBatch {
  readonly batch = new Batch<SharedEntry>((entry, outcome) => this.#pass(entry, outcome));
  readonly #settings: Settings;
  readonly #retry: RetryAlone | undefined;
  readonly #entries = new Map<unknown, SharedEntry>();
  #memberCount = 0;
  #waitingCount = 0;
  #isRetried: boolean | undefined;
  #startRetries = ignore;
  readonly #retriesDue: Promise<void> | undefined;

  constructor(settings: Settings, retry: RetryAlone | undefined) {
    this.#settings = settings;
    this.#retry = retry;
    this.#retriesDue = retry && new Promise((resolve) => (this.#startRetries = resolve));
    if (settings.selectFields) this.batch.fields = [];
  }

  hasRoomFor({ entries }: Batch): boolean {
    const room = (this.#settings.maxBatchSize ?? Infinity) - this.#entries.size;
    if (this.batch.isOver) return false;
    if (entries.length <= room) return true;
    return entries.filter((entry) => !this.#entries.has(this.#cacheKeyOf(entry))).length <= room;
  }

  add(member: Batch): void {
    const { batch } = this;
    for (const entry of member.entries) {
      const cacheKey = this.#cacheKeyOf(entry);
      let shared = this.#entries.get(cacheKey);
      if (!shared) {
        shared = {
          key: entry.key,
          keyContext: undefined,
          cacheKey,
          isAnswered: false,
          outcome: undefined,
          askers: [],
        };
        this.#entries.set(cacheKey, shared);
        batch.entries.push(shared);
      }
      if (shared.keyContext === undefined) shared.keyContext = entry.keyContext;
      shared.askers.push([member, entry]);
    }
    batch.fields = uniteFields(batch.fields, member.fields);
    for (const load of member.loads ?? []) (batch.loads ??= []).push(load);
    this.#memberCount += 1;
    this.#waitingCount += 1;

    // Through a promise, a member's own call runs in its own asynchronous context.
    void this.#retriesDue?.then(() => member.isOver || this.#retry?.send(member.relay()));
    // The work goes on for as long as one member waits for it.
    member.onEnd(() => {
      if (--this.#waitingCount > 0 || batch.isOver) return;
      if (member.abandonment) batch.abandon(member.abandonment.error);
      // The outcomes of those who have left may be coming in this very promise job.
      else void RESOLVED.then(() => batch.abandon(undefined));
    });
  }

  #cacheKeyOf({ key, keyContext }: Entry): unknown {
    return cacheKeyOf(this.#settings, key, keyContext);
  }

  #pass({ askers }: SharedEntry, outcome: unknown): void {
    if (outcome instanceof BatchFailure) {
      this.#isRetried ??=
        this.#memberCount > 1 && this.#waitingCount > 0 && !!this.#retry?.isWanted(outcome.error);
      if (this.#isRetried) return this.#startRetries();
    }
    for (const [member, entry] of askers) member.answer(entry, outcome);
  }
}
