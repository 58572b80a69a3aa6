import { LRUCache } from 'lru-cache';
import { lifetimeMs, type TextStore } from './text-store.js';

/** The key, the two strings' headers and the cache's own bookkeeping. */
const bytesPerEntry = 200;
const twoByteCharacter = /[\u0100-\uffff]/;

/** Bounded by bytes and not by count, as one description can outweigh a thousand products. */
export function createMemoryStore(megabytes: number): TextStore {
  const texts = new LRUCache<string, string>({
    maxSize: megabytes * 1024 * 1024,
    sizeCalculation: (text) => bytesPerEntry + text.length * (twoByteCharacter.test(text) ? 2 : 1),
    ttl: lifetimeMs,
    ttlResolution: 1000,
  });
  return {
    isUp: () => true,
    getValues: (ids) => Promise.resolve(ids.map((id) => texts.get(id))),
    setValues(entries) {
      for (const [id, text] of entries) texts.set(id, text);
      return Promise.resolve();
    },
    delete: (id) => Promise.resolve(void texts.delete(id)),
    clear: () => Promise.resolve(texts.clear()),
    close: () => texts.clear(),
  };
}
