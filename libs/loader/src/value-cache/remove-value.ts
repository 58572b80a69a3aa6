import type { Settings } from '../options/settings.js';
import { EVERY_KEY, Ledger } from './ledger.js';
import { tolerate } from './tolerate.js';

/** Removes a key, or `EVERY_KEY`, from a loader's value cache, and tells whether that worked. */
export function removeValue<K>(settings: Settings<K>, cacheKey: unknown): Promise<boolean> {
  if (!settings.valueCache) return Promise.resolve(true);
  const removal = Ledger.of(settings.valueCache).remove(cacheKey);
  const operation = cacheKey === EVERY_KEY ? 'clear' : 'delete';
  return new Promise((resolve) => tolerate(settings, operation, removal, resolve));
}
