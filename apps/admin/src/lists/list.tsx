import {
  InfiniteListBase,
  type InfiniteListBaseProps,
  useInfinitePaginationContext,
  useListContext,
} from 'ra-core';
import type { ReactNode } from 'react';
import { useSearchParams } from 'react-router';
import type { Resource, RowOf } from './data-provider.js';
import { type Columns, Table } from './table.js';

type ListProps = { resource: Resource; children: ReactNode } & Pick<
  InfiniteListBaseProps,
  'filter' | 'queryOptions'
>;

/** Reads a list page by page, and never counts it. The address holds what its filters are set to. */
export function List({ filter, queryOptions, ...props }: ListProps): ReactNode {
  const [params] = useSearchParams();
  return (
    <InfiniteListBase
      {...props}
      filter={{ ...Object.fromEntries(params), ...filter }}
      // `Rows` shows a failure for as long as it lasts.
      queryOptions={{ ...queryOptions, onError: () => undefined }}
      perPage={50}
      disableSyncWithLocation
      storeKey={false}
    />
  );
}

export function Rows<Name extends Resource>(props: {
  columns: Columns<RowOf<Name>>;
  empty: string;
}): ReactNode {
  const { data, error } = useListContext<RowOf<Name>>();
  const { hasNextPage, fetchNextPage } = useInfinitePaginationContext();
  return (
    <>
      {error && (
        <p role="alert" className="alert">
          {error.message}
        </p>
      )}
      {data ? <Table rows={data} {...props} /> : !error && <p className="loading">Loading…</p>}
      {hasNextPage && <button onClick={() => void fetchNextPage()}>Show more</button>}
    </>
  );
}
