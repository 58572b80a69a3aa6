import type { Row } from './row.js';

/** Keeps the first row of each identity, and hands each later one to `refuse`, with that first. */
export function dropRepeats(
  rows: readonly Row[],
  identify: (row: Row) => string | undefined,
  refuse: (row: Row, first: Row) => void,
): Row[] {
  const firstRows = new Map<string | undefined, Row>();
  for (const row of rows) {
    const identity = identify(row);
    const first = firstRows.get(identity);
    if (first) refuse(row, first);
    else firstRows.set(identity, row);
  }
  return [...firstRows.values()];
}
