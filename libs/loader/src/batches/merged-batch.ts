import type { LoadEvent } from '../instrumentation/instrumentation.js';
import { Batch } from './batch.js';
import { Selection } from './selection.js';

interface Member<K> {
  readonly batch: Batch<K>;
  /** Where each of its keys stands in the merged batch. */
  readonly positions: readonly number[];
}

/** Stands for one or more batches, and holds each of their keys once. */
export class MergedBatch<K> extends Batch<K> {
  readonly keys: K[] = [];
  keyContexts: unknown[] | undefined;
  selection: Selection | undefined;
  loads: LoadEvent[] | undefined;

  readonly #cacheKeyFn: (key: K) => unknown;
  readonly #positions = new Map<unknown, number>();
  readonly #members: Member<K>[] = [];
  /** Who waits for each key. Only a stream needs it. */
  #askers: [Batch<K>, number][][] | undefined;

  constructor(cacheKeyFn: (key: K) => unknown) {
    super();
    this.#cacheKeyFn = cacheKeyFn;
  }

  get members(): Batch<K>[] {
    return this.#members.map(({ batch }) => batch);
  }

  hasRoomFor({ keys }: Batch<K>, maxSize: number): boolean {
    const room = maxSize - this.keys.length;
    if (keys.length <= room) return true;
    return keys.filter((key) => !this.#positions.has(this.#cacheKeyFn(key))).length <= room;
  }

  add(batch: Batch<K>): this {
    const positions = batch.keys.map((key, index) => this.#place(key, batch.keyContexts?.[index]));
    if (batch.selection) (this.selection ??= new Selection()).add(batch.selection.fields);
    if (batch.loads) for (const load of batch.loads) (this.loads ??= []).push(load);
    this.#members.push({ batch, positions });
    batch.successor = this;
    return this;
  }

  /** The work goes on for as long as one member waits for it. */
  override abandon(reason: unknown): void {
    if (this.#members.every(({ batch }) => batch.isOver)) super.abandon(reason);
  }

  protected onAnswer(position: number, outcome: unknown): void {
    this.#askers ??= this.#listAskers();
    for (const [batch, index] of this.#askers[position] ?? []) batch.answer(index, outcome);
  }

  protected onFinish(outcomes: ArrayLike<unknown>): void {
    for (const { batch, positions } of this.#members) {
      batch.finish(positions.map((position) => outcomes[position]));
    }
  }

  protected onFail(error: unknown): void {
    for (const { batch } of this.#members) batch.fail(error);
  }

  #place(key: K, keyContext: unknown): number {
    const cacheKey = this.#cacheKeyFn(key);
    let position = this.#positions.get(cacheKey);
    if (position === undefined) {
      position = this.keys.push(key) - 1;
      this.#positions.set(cacheKey, position);
    }
    if (keyContext !== undefined) (this.keyContexts ??= [])[position] ??= keyContext;
    return position;
  }

  #listAskers(): [Batch<K>, number][][] {
    const askers: [Batch<K>, number][][] = [];
    for (const { batch, positions } of this.#members) {
      positions.forEach((position, index) => (askers[position] ??= []).push([batch, index]));
    }
    return askers;
  }
}
