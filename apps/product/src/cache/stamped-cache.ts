import { fromKey } from '@pannier/database';
import type { Lease, SelectedValue, ValueCache } from '@pannier/loader';
import type { Product } from '../products/store.js';
import type { Freshness } from './freshness.js';
import type { TextStore } from './text-store.js';

type Cached = SelectedValue<Product | null>;

/** A `ValueCache` that stamps each product, and gives only those that `freshness` finds good. */
export class StampedCache implements ValueCache<string, Cached> {
  readonly #store: TextStore;
  readonly #freshness: Freshness;

  constructor(store: TextStore, freshness: Freshness) {
    this.#store = store;
    this.#freshness = freshness;
  }

  /** A loader takes the lease before it reads the database, which is when the stamps are due. */
  async lease(keys: readonly string[]): Promise<Lease<string, Cached>> {
    const { epoch } = this.#freshness;
    const shopIds = keys.map((key) => fromKey(key)[0]);
    const stamps = shopIds.map((shopId) => this.#freshness.versionOf(shopId));
    const texts = await this.#store.getValues(keys);
    return {
      values: keys.map((key, index) => this.#read(shopIds[index] as string, key, texts[index])),
      setValues: (entries) => {
        const stampOf = new Map(keys.map((key, index) => [key, stamps[index]]));
        // Unknown ids are not kept: anyone could push the real products out with them.
        const found = entries.filter(([, { value }]) => value !== null);
        return this.#store.setValues(
          found.map(([key, { value }]) => [
            key,
            JSON.stringify([epoch, stampOf.get(key), { ...value, place: undefined }]),
          ]),
        );
      },
    };
  }

  async get(key: string): Promise<Cached | undefined> {
    return (await this.lease([key])).values[0];
  }

  async set(key: string, cached: Cached): Promise<void> {
    await (await this.lease([key])).setValues([[key, cached]]);
  }

  delete(key: string): Promise<void> {
    return this.#store.delete(key);
  }

  clear(): Promise<void> {
    return this.#store.clear();
  }

  #read(shopId: string, key: string, text: string | undefined): Cached | undefined {
    if (text === undefined) return undefined;
    const [epoch, stamp, product] = JSON.parse(text) as [string, number, Product];
    if (epoch !== this.#freshness.epoch || !this.#freshness.isFresh(shopId, key, stamp))
      return undefined;
    return { fields: Object.keys(product), value: product };
  }
}
