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
