import type { Call } from '../batches/call.js';
import { mistake, type Named } from '../options/mistakes.js';
import { optional, type Rule } from '../options/rules.js';
import { readSettings, type Settings } from '../options/settings.js';
import { Source } from '../sources/source.js';
import { Try } from '../try.js';
import { Partition } from './partition.js';
import type { SharedBatchOptions } from './shared-batches.js';

const LOADER_OPTIONS = ['valueCache', 'cacheMap', 'signal'];
const aVerdict: Rule = {
  expected: 'true, false or a function',
  accepts: (value) => typeof value === 'boolean' || typeof value === 'function',
};

/** The source of one request's loader: it adds that loader's batches to the shared ones. */
export class PoolSource<K> extends Source<K> {
  readonly #pool: Pool<K>;
  readonly #partition: unknown;

  constructor(pool: Pool<K>, partition: unknown) {
    super();
    this.#pool = pool;
    this.#partition = partition;
  }

  fetch(call: Call<K>): void {
    this.#pool.partition(this.#partition).join(call);
  }
}

/** The partitions that have work. One that has none is forgotten. */
export class Pool<K> {
  readonly settings: Settings<K>;
  readonly #retryAlone: boolean | ((error: unknown) => boolean);
  readonly #partitions = new Map<unknown, Partition<K>>();

  constructor(
    readonly source: Source<K>,
    options: SharedBatchOptions<K, unknown>,
    owner: Named,
  ) {
    this.settings = readSettings(options);
    this.settings.owner = owner;
    this.#retryAlone = optional(owner, 'retryAlone', options.retryAlone, aVerdict) ?? isNoTimeout;

    const misplaced = LOADER_OPTIONS.find((name) => Reflect.get(options, name) !== undefined);
    if (misplaced) throw mistake(owner, `${misplaced} is an option of each request's loader.`);
    if (this.settings.dispatch === 'manual') {
      throw mistake(owner, `dispatch must be 'auto' or { windowMs } for shared batches: "manual"`);
    }
  }

  partition(key: unknown): Partition<K> {
    let partition = this.#partitions.get(key);
    if (!partition) this.#partitions.set(key, (partition = new Partition(this, key)));
    return partition;
  }

  forget(key: unknown): void {
    this.#partitions.delete(key);
  }

  retriesAloneAfter(error: unknown): boolean {
    const verdict = this.#retryAlone;
    return typeof verdict === 'boolean' ? verdict : Try.tryCall(() => verdict(error)).orElse(false);
  }
}

function isNoTimeout(error: unknown): boolean {
  return !(error instanceof Error && error.name === 'TimeoutError');
}
