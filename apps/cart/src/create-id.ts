import { randomUUID } from 'node:crypto';

/** Makes the id of a cart or an order. For a guest it is the only key, so it has 122 random bits. */
export function createId(): string {
  return randomUUID().replaceAll('-', '');
}
