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

  /** A loader takes the lease before it reads the database, which is when the stamp must be taken. */
  async lease(ids: readonly string[]): Promise<Lease<string, Cached>> {
    const stamp = this.#freshness.version;
    const texts = await this.#store.getValues(ids);
    return {
      values: texts.map((text) => (text === undefined ? undefined : this.#read(text))),
      setValues: (entries) => this.#write(entries, stamp),
    };
  }

  async get(id: string): Promise<Cached | undefined> {
    return (await this.lease([id])).values[0];
  }

  set(id: string, cached: Cached): Promise<void> {
    return this.#write([[id, cached]], this.#freshness.version);
  }

  delete(id: string): Promise<void> {
    return this.#store.delete(id);
  }

  clear(): Promise<void> {
    return this.#store.clear();
  }

  #read(text: string): Cached | undefined {
    const [stamp, product] = JSON.parse(text) as [number, Product];
    if (!this.#freshness.isFresh(product.id, stamp)) return undefined;
    return { fields: Object.keys(product), value: product };
  }

  /** Unknown ids are not kept: anyone could push the real products out with them. */
  #write(entries: readonly (readonly [string, Cached])[], stamp: number): Promise<void> {
    const products = entries.flatMap(([, { value }]) => value ?? []);
    return this.#store.setValues(
      products.map((product) => [product.id, JSON.stringify([stamp, product])]),
    );
  }
}
