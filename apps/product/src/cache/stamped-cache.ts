import { fromKey } from '@pannier/database';
import type { Lease, SelectedValue, ValueCache } from '@pannier/loader';
import type { Product } from '../products/store.js';
import type { Freshness } from './freshness.js';
import type { ProductStore, StampedProduct } from './product-store.js';

type Cached = SelectedValue<Product | null>;

/** A `ValueCache` that stamps each product, and gives only those that `freshness` finds good. */
export class StampedCache implements ValueCache<string, Cached> {
  readonly #store: ProductStore;
  readonly #freshness: Freshness;

  constructor(store: ProductStore, freshness: Freshness) {
    this.#store = store;
    this.#freshness = freshness;
  }

  /** A loader takes the lease before it reads the database, which is when the stamps are due. */
  async lease(keys: readonly string[]): Promise<Lease<string, Cached>> {
    const { epoch } = this.#freshness;
    const stamps = new Map(keys.map((key) => [key, this.#freshness.versionOf(fromKey(key)[0])]));
    const stored = await this.#store.getValues(keys);
    return {
      values: keys.map((key, index) => {
        const value = this.#check(fromKey(key)[0], key, stored[index]);
        return value && { fields: Object.keys(value), value };
      }),
      // Unknown ids are not kept: anyone could push the real products out with them.
      setValues: (entries) =>
        this.#store.setValues(
          entries.flatMap(([key, { value }]) =>
            value === null ? [] : [[key, [epoch, stamps.get(key) as number, value]] as const],
          ),
        ),
    };
  }

  /** A product that is in memory with all these fields. It costs a fraction of a load. */
  peek(shopId: string, key: string, fields: readonly string[]): Product | undefined {
    const product = this.#check(shopId, key, this.#store.peek?.(key));
    return product && fields.every((field) => field in product) ? product : undefined;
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

  #check(shopId: string, key: string, stored: StampedProduct | undefined): Product | undefined {
    if (stored === undefined) return undefined;
    const [epoch, stamp, product] = stored;
    const isFresh = epoch === this.#freshness.epoch && this.#freshness.isFresh(shopId, key, stamp);
    return isFresh ? product : undefined;
  }
}
