import type { DataProvider, GetListParams, GetListResult, RaRecord } from 'ra-core';
import { found } from '../api/api-error.js';
import { request } from '../api/request.js';
import {
  DeliveriesDocument,
  DiscountsDocument,
  OrdersDocument,
  ProductsDocument,
  ShopsDocument,
  type TypedDocumentString,
} from '../generated/operations.js';

interface Connection {
  nodes: RaRecord[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** Each takes `first`, `after` and the list's filters, and calls its connection `list`. */
const lists = {
  deliveries: DeliveriesDocument,
  discounts: DiscountsDocument,
  orders: OrdersDocument,
  products: ProductsDocument,
  shops: ShopsDocument,
};

export type Resource = keyof typeof lists;
export type RowOf<Name extends Resource> = NonNullable<
  ReturnType<NonNullable<(typeof lists)[Name]['__apiType']>>['list']
>['nodes'][number];

/** react-admin numbers the pages, and asks for them in order. The API has cursors. */
const cursors = new Map<string, string | null>();

async function getList(
  resource: string,
  { filter, pagination }: GetListParams,
): Promise<GetListResult> {
  const { page, perPage } = found(pagination);
  const keyOf = (number: number): string => JSON.stringify([resource, filter, number]);
  const document = lists[resource as Resource] as TypedDocumentString<{ list: Connection }, never>;
  const variables = { ...(filter as object), first: perPage, after: cursors.get(keyOf(page)) };
  const { nodes, pageInfo } = (await request(document, variables as never)).list;
  cursors.set(keyOf(page + 1), pageInfo.endCursor);
  return { data: nodes, pageInfo: { hasNextPage: pageInfo.hasNextPage } };
}

/** Only lists go through here. The screens send their other operations themselves, with their types. */
export const dataProvider = { getList } as DataProvider;
