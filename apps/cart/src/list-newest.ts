import {
  type Caller,
  type Connection,
  cursorScope,
  decodeCursor,
  encodeCursor,
  readPageSize,
  toConnection,
} from '@pannier/graphql-server';
import { z } from 'zod';

export interface Paging {
  readonly first?: number | null;
  readonly after?: string | null;
}

const cursorKey = z.tuple([z.int().positive()]);

/** One page of a list whose rows have a position that rises with each new one. */
export async function listNewest<Row extends { readonly position: number }>(
  { shop }: Caller,
  list: string,
  { first, after }: Paging,
  select: (beforePosition: number, limit: number) => Promise<Row[]>,
): Promise<Connection<Row>> {
  const size = readPageSize(first);
  const scope = cursorScope(shop.id, list);
  const before = after == null ? Number.MAX_SAFE_INTEGER : decodeCursor(scope, after, cursorKey)[0];
  return toConnection(await select(before, size + 1), {
    size,
    hasPreviousPage: after != null,
    cursorOf: (row) => encodeCursor(scope, [row.position]),
  });
}
