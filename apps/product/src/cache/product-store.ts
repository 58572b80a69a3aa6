import type { Product } from '../products/store.js';

export type StampedProduct = readonly [epoch: string, stamp: number, product: Product];

/** Where cached products lie, each under its key. */
export interface ProductStore {
  /** False while asking it would only waste time. */
  isUp(): boolean;
  /** Only a store that can answer at once has this. */
  peek?(key: string): StampedProduct | undefined;
  getValues(keys: readonly string[]): Promise<readonly (StampedProduct | undefined)[]>;
  setValues(entries: readonly (readonly [key: string, value: StampedProduct])[]): Promise<void>;
  delete(key: string): Promise<void>;
  clear(): Promise<void>;
  close(): void;
}

/** Changes outdate values at once. This only bounds the harm of an edit made straight in SQL. */
export const lifetimeMs = 600_000;
