import type { Settings } from '../options/settings.js';
import { LoaderBatch } from './loader-batch.js';
import type { PromiseCache } from './promise-cache.js';

type Load = Promise<unknown>;

/** The batches of one loader that are waiting or under way, oldest first, and their loads. */
export class OpenBatches<K> {
  /** Called when the last batch has ended. */
  onEmpty: (() => void) | undefined;

  readonly #settings: Settings<K>;
  readonly #cache: PromiseCache | null;
  /** Most loaders never have two batches at once, and so are spared the cost of a set. */
  #oldest: LoaderBatch<K> | undefined;
  #younger: Set<LoaderBatch<K>> | undefined;
  /** Made when it is first needed, which for most loaders is never. */
  #batchByLoad: Map<Load, LoaderBatch<K>> | undefined;

  constructor(settings: Settings<K>, cache: PromiseCache | null) {
    this.#settings = settings;
    this.#cache = cache;
  }

  list(): LoaderBatch<K>[] {
    const younger = [...(this.#younger ?? [])];
    return this.#oldest ? [this.#oldest, ...younger] : younger;
  }

  open(dispatchInBase: () => void): LoaderBatch<K> {
    const batch = new LoaderBatch(this, dispatchInBase);
    if (this.#isEmpty()) this.#oldest = batch;
    else (this.#younger ??= new Set()).add(batch);
    return batch;
  }

  addLoad(batch: LoaderBatch<K>, load: Load, keyContext: unknown): void {
    const index = batch.promises.push(load) - 1;
    if (keyContext !== undefined) (batch.keyContexts ??= [])[index] = keyContext;
    this.#batchByLoad?.set(load, batch);
  }

  /** The batch that has yet to answer this load, if there is one. */
  batchOf(load: Load): LoaderBatch<K> | undefined {
    this.#batchByLoad ??= new Map(
      this.list().flatMap((batch) => unanswered(batch).map((each) => [each, batch] as const)),
    );
    return this.#batchByLoad.get(load);
  }

  unansweredLoads(): Load[] {
    return this.list().flatMap(unanswered);
  }

  noteAnswer(batch: LoaderBatch<K>, index: number): void {
    this.#batchByLoad?.delete(batch.promises[index] as Load);
  }

  follow(batch: LoaderBatch<K>, index: number, promise: Promise<unknown>): void {
    this.#cache?.follow(batch.promises[index] as Load, promise);
  }

  evictUnanswered(batch: LoaderBatch<K>): void {
    batch.promises.forEach((load, index) => {
      if (batch.isAnswered(index)) return;
      this.#cache?.evict(this.#settings.cacheKeyFn(batch.keys[index] as K), load);
    });
  }

  remove(batch: LoaderBatch<K>): void {
    if (batch === this.#oldest) this.#oldest = undefined;
    else this.#younger?.delete(batch);
    if (this.#batchByLoad) for (const load of batch.promises) this.#batchByLoad.delete(load);
    if (this.#isEmpty()) this.onEmpty?.();
  }

  #isEmpty(): boolean {
    return this.#oldest === undefined && !this.#younger?.size;
  }
}

function unanswered<K>(batch: LoaderBatch<K>): Load[] {
  return batch.promises.filter((_load, index) => !batch.isAnswered(index));
}
