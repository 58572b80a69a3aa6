import { randomFillSync } from 'node:crypto';

const bytesPerId = 12;

/** Asking the system for random bytes once for each id would dominate a large import. */
const randomPool = Buffer.alloc(bytesPerId * 256);
let used = randomPool.length;

/** Makes the id of a product, a SKU or a category: 24 hexadecimal digits. */
export function createId(): string {
  if (used === randomPool.length) {
    randomFillSync(randomPool);
    used = 0;
  }
  used += bytesPerId;
  return randomPool.toString('hex', used - bytesPerId, used);
}

/**
 * Whether the text could be an id. Anything else is unknown without asking the database, where a
 * NUL would fail a statement that other requests share.
 */
export function isId(text: string): boolean {
  return /^[\w-]{1,64}$/.test(text);
}
