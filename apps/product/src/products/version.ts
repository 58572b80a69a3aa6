import { createHash } from 'node:crypto';
import type { Sku } from '../skus/store.js';
import type { Product } from './store.js';

/**
 * A hash of all that `saveProduct` can write, but for stock, so no writer has to keep it up. It
 * needs every field of the product, and all its SKUs in the order in which they are shown.
 */
export function versionOf(product: Product, skus: readonly Sku[]): string {
  const { handle, title, description, images, hidden, categoryIds, taxClass } = product;
  const content = [
    [handle, title, description, images, hidden, categoryIds, taxClass],
    skus.map(({ id, code, options, image, price, compareAtPrice, sellsPastZero, hidden }) => [
      [id, code, image, price, compareAtPrice, sellsPastZero, hidden],
      options.map(({ key, value }) => [key, value]),
    ]),
  ];
  return createHash('sha256').update(JSON.stringify(content)).digest('base64url').slice(0, 22);
}
