/** Only a workbook has number cells. Unlike text, they leave no doubt about the decimal mark. */
export type Cell = string | number;

export interface SheetRow {
  /** As a spreadsheet counts: from 1, with empty rows, and a cell of many lines in one row. */
  readonly number: number;
  readonly cells: readonly Cell[];
  /** The currency signs that a workbook shows beside number cells, by their places. */
  readonly signs?: Readonly<Record<number, string>> | undefined;
}

/** One way to see a file as a table: a tab of a workbook, or a text split at one delimiter. */
export interface Sheet {
  /** The name of a workbook's tab. */
  readonly name?: string;
  /** What separates the cells of a text file. */
  readonly delimiter?: string;
  /** Reads from the top on each call. `onProgress` is told the share read, from 0 to 1. */
  rows(onProgress?: (share: number) => void): AsyncIterable<SheetRow>;
}

export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === 'string' && cell.trim() === '');
}
