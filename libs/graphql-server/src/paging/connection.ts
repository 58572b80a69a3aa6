import { refuse } from '../errors/refuse.js';

export const MAX_PAGE_SIZE = 250;
const DEFAULT_PAGE_SIZE = 20;

export interface Connection<Row> {
  readonly nodes: Row[];
  readonly edges: { readonly cursor: string; readonly node: Row }[];
  readonly pageInfo: {
    readonly hasNextPage: boolean;
    readonly hasPreviousPage: boolean;
    readonly startCursor: string | null;
    readonly endCursor: string | null;
  };
}

interface PageOptions<Row> {
  readonly size: number;
  readonly hasPreviousPage: boolean;
  readonly cursorOf: (row: Row) => string;
}

export function readPageSize(first: number | null | undefined): number {
  const size = first ?? DEFAULT_PAGE_SIZE;
  if (size >= 0 && size <= MAX_PAGE_SIZE) return size;
  throw refuse('BAD_USER_INPUT', `"first" is ${size}, but should be from 0 to ${MAX_PAGE_SIZE}.`);
}

/** `rows` has one more than the page when there is a next page. Cursors are made when asked for. */
export function toConnection<Row>(
  rows: readonly Row[],
  { size, hasPreviousPage, cursorOf }: PageOptions<Row>,
): Connection<Row> {
  const nodes = rows.slice(0, size);
  const cursorAt = (index: number): string | null => {
    const row = nodes.at(index);
    return row === undefined ? null : cursorOf(row);
  };
  let edges: Connection<Row>['edges'] | undefined;
  let pageInfo: Connection<Row>['pageInfo'] | undefined;

  return {
    nodes,
    get edges() {
      return (edges ??= nodes.map((node) => ({ cursor: cursorOf(node), node })));
    },
    get pageInfo() {
      return (pageInfo ??= {
        hasNextPage: rows.length > size,
        hasPreviousPage,
        startCursor: cursorAt(0),
        endCursor: cursorAt(-1),
      });
    },
  };
}
