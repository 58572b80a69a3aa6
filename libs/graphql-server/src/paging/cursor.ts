import { crc32 } from 'node:zlib';
import type { z } from 'zod';
import { refuse } from '../errors/refuse.js';
import { isStorableText } from '../operations/storable-text.js';
import { DEFAULT_SHOP } from '../shops/shop.js';

type Key = readonly (string | number | null)[];

/** The scope of one shop's list. That of the default shop is as 0.1.0 had it. */
export function cursorScope(shopId: string, list: string): string {
  return shopId === DEFAULT_SHOP ? list : `${shopId}/${list}`;
}

/**
 * A row's place in an order: its sort values. `scope` names the order. The checksum catches a
 * cursor that was damaged or belongs elsewhere; it is no signature, and a cursor grants nothing.
 */
export function encodeCursor(scope: string, key: Key): string {
  const checksum = crc32(scope + JSON.stringify(key));
  return Buffer.from(JSON.stringify([checksum, ...key])).toString('base64url');
}

export function decodeCursor<Decoded>(
  scope: string,
  cursor: string,
  keyShape: z.ZodType<Decoded>,
): Decoded {
  const key = readKey(cursor);
  const result = key && encodeCursor(scope, key) === cursor ? keyShape.safeParse(key) : undefined;
  if (result?.success) return result.data;
  throw refuse('BAD_USER_INPUT', 'The cursor is not one that this list gave in this order.');
}

function readKey(cursor: string): Key | undefined {
  try {
    const [, ...key] = JSON.parse(Buffer.from(cursor, 'base64url').toString()) as unknown[];
    return key.every(isKeyPart) ? key : undefined;
  } catch {
    return undefined;
  }
}

function isKeyPart(part: unknown): part is Key[number] {
  return typeof part === 'string'
    ? isStorableText(part)
    : part === null || typeof part === 'number';
}
