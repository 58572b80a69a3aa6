import { LRUCache } from 'lru-cache';
import { lifetimeMs, type ProductStore, type StampedProduct } from './product-store.js';

/** Requests share its values, so nobody may change one. */
export type Memory = LRUCache<string, object>;

/** The cache's own bookkeeping. */
const bytesPerEntry = 100;
const twoByteCharacter = /[\u0100-\uffff]/;

/** Bounded by bytes and not by count, as one description can outweigh a thousand products. */
export function createMemory(megabytes: number): Memory {
  return new LRUCache({
    maxSize: Math.floor(megabytes * 1024 * 1024),
    sizeCalculation: (value, key) => bytesPerEntry + sizeOf(key) + sizeOf(value),
    ttl: lifetimeMs,
    ttlResolution: 1000,
  });
}

export function storeProductsIn(memory: Memory): ProductStore {
  const peek = (key: string): StampedProduct | undefined => memory.get(key) as StampedProduct;
  return {
    isUp: () => true,
    peek,
    getValues: (keys) => Promise.resolve(keys.map(peek)),
    setValues(entries) {
      for (const [key, value] of entries) memory.set(key, value);
      return Promise.resolve();
    },
    delete: (key) => Promise.resolve(void memory.delete(key)),
    clear: () => Promise.resolve(memory.clear()),
    close: () => memory.clear(),
  };
}

/** About what V8 takes for a JSON value, with the pointer to it. */
function sizeOf(value: unknown): number {
  if (typeof value === 'string') return 28 + value.length * (twoByteCharacter.test(value) ? 2 : 1);
  if (typeof value !== 'object' || value === null) return 8;
  return Object.values(value).reduce((sum: number, item) => sum + sizeOf(item), 48);
}
