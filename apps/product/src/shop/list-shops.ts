import {
  type Connection,
  decodeCursor,
  encodeCursor,
  readPageSize,
  requireOperator,
  toConnection,
} from '@pannier/graphql-server';
import { z } from 'zod';
import type { Context } from '../context.js';
import type { QueryShopsArgs } from '../generated/resolvers.js';
import { type Shop, toShop } from './directory.js';
import { selectShops } from './store.js';

const CURSOR_SCOPE = 'shops';
const cursorKey = z.tuple([z.string()]);

export async function listShops(
  { caller, database, service }: Context,
  { first, after, search }: Partial<QueryShopsArgs>,
): Promise<Connection<Shop>> {
  requireOperator(caller.identity, 'list shops');
  const { defaults } = service.shops;
  const size = readPageSize(first);
  const rows = await selectShops(database, {
    after: after == null ? undefined : decodeCursor(CURSOR_SCOPE, after, cursorKey)[0],
    search: search?.trim() ?? '',
    defaultName: defaults.name,
    limit: size + 1,
  });
  return toConnection(
    rows.map((row) => toShop(row, defaults)),
    {
      size,
      hasPreviousPage: after != null,
      cursorOf: ({ id }) => encodeCursor(CURSOR_SCOPE, [id]),
    },
  );
}
