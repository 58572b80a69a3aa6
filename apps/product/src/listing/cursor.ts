import { cursorScope, decodeCursor, encodeCursor } from '@pannier/graphql-server';
import { z } from 'zod';
import type { Place, Sort } from './sorts.js';

const textPlace = z.tuple([z.string(), z.int()]);
const numberPlace = z.tuple([z.int(), z.int()]);

/** A cursor holds the sort key itself, so it still works when its product has changed or gone. */
export function writeCursor(shopId: string, sort: Sort, { sortKey, sequence }: Place): string {
  return encodeCursor(cursorScope(shopId, `products ${sort}`), [sortKey, sequence]);
}

export function readCursor(shopId: string, sort: Sort, cursor: string): Place {
  const rules = sort.startsWith('TITLE') ? textPlace : numberPlace;
  const [sortKey, sequence] = decodeCursor<[string | number, number]>(
    cursorScope(shopId, `products ${sort}`),
    cursor,
    rules,
  );
  return { sortKey, sequence };
}
