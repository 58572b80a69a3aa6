import type { Call } from '../batches/call.js';
import { describe, mistake } from '../options/mistakes.js';

/**
 * Once a batch function has moved its keys, nobody can tell which order its values are in.
 * Replacing a key where it stands, say by its text, does no harm.
 */
export function checkKeyOrder<K>({ keys, settings }: Call<K>, givenKeys: readonly K[]): void {
  if (givenKeys.length === keys.length && !hasMovedKey(keys, givenKeys)) return;
  throw mistake(
    settings.owner,
    'The batch function reordered or removed its keys in place, so its values cannot be matched ' +
      'to them. Let it work on a copy, or use DataLoader.mapped.' +
      `\n\nKeys:\n${describe(keys)}\n\nKeys afterwards:\n${describe(givenKeys)}`,
  );
}

function hasMovedKey<K>(keys: readonly K[], givenKeys: readonly K[]): boolean {
  let known: Set<K> | undefined;
  return givenKeys.some(
    (key, index) => !Object.is(key, keys[index]) && (known ??= new Set(keys)).has(key),
  );
}
