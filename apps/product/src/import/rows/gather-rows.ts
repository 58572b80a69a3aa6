import { NUMBER_FIELDS } from '../columns/fields.js';
import type { Table } from '../columns/find-table.js';
import { isBlank, type Cell, type SheetRow } from '../sheets/sheet.js';
import { cleanText } from './clean-text.js';
import { unguardFormula } from './formula-guard.js';
import { Row, type RowContext } from './row.js';
import type { Spool } from './spool.js';

export interface GatheredRow extends SheetRow {
  /** Why no cell of the row can be trusted. */
  readonly fault?: string | undefined;
}

/**
 * The one pass over the file: spools the cells that are read, and shows the notation each number.
 * Gives the headers of the other columns, where they hold anything.
 */
export async function gatherRows(
  table: Table,
  context: RowContext,
  spool: Spool<GatheredRow>,
  onProgress: (share: number) => void,
): Promise<string[]> {
  const { layout, notation, findings } = context;
  const readIndexes = [...layout.columns.values()].flat().map(({ index }) => index);
  const numberIndexes = NUMBER_FIELDS.flatMap(
    (field) => layout.columns.get(field)?.[0]?.index ?? [],
  );
  const findFault = shiftDetector(table, numberIndexes);
  const emptyColumns = new Set(layout.unread);
  const blankRow = Array<Cell>(Math.max(...readIndexes) + 1).fill('');

  for await (const { number, cells: raw } of table.sheet.rows(onProgress)) {
    if (number <= table.headerRow || raw.every(isBlank)) continue;
    const cells = [...blankRow];
    for (const index of readIndexes) cells[index] = cleanCell(raw[index]);
    if (readIndexes.every((index) => cells[index] === table.headers[index])) {
      findings.leftOut.add('Repeated header rows', number);
      continue;
    }
    for (const column of emptyColumns) if (!isBlank(raw[column.index])) emptyColumns.delete(column);

    const fault = findFault(raw);
    for (const cell of fault ? [] : numberIndexes.map((index) => cells[index])) {
      if (typeof cell === 'string') notation.observe(unguardFormula(cell));
    }
    if (!fault && isOverlong(raw, table)) findings.leftOut.add('Cells beside the table', number);
    const { key, alias } = layout.format.groupKey(new Row({ number, cells }, context));
    spool.add({ number, cells, fault }, key || `row:${number}`, alias);
  }
  return layout.unread
    .filter((column) => !emptyColumns.has(column))
    .map(({ header, index }) => header || `column ${index + 1}`);
}

function cleanCell(cell: Cell = ''): Cell {
  if (typeof cell === 'number') return cell;
  // A guarded carriage return is the text's own, not a line end.
  return cell.startsWith("'\r") ? `'\r${cleanText(`.${cell.slice(2)}`).slice(1)}` : cleanText(cell);
}

function isOverlong(cells: readonly Cell[], { headers }: Table): boolean {
  return cells.length > headers.length && !cells.slice(headers.length).every(isBlank);
}

/**
 * An unquoted `12,50` or `1,299.00` splits in two and pushes each later cell into the wrong column.
 * That shows as a row longer than the header, even when what it pushed out is empty.
 */
function shiftDetector(
  table: Table,
  numberIndexes: readonly number[],
): (cells: readonly Cell[]) => string | undefined {
  const { headers, sample, sheet } = table;
  // Some programs end each row with a delimiter, but not the header.
  const usualWidth = Math.min(...sample.map(({ cells }) => cells.length));
  const looksSplit = (cells: readonly Cell[], index: number): boolean =>
    /^\D{0,3}[\d.]+,(?:\d{1,3}|\d{3}\.\d+)(?: ?\D{1,3})?$/.test(
      `${cells[index]},${cells[index + 1]}`,
    );

  return (cells) => {
    if (sheet.delimiter === undefined || cells.length <= headers.length) return undefined;
    const isSplit =
      sheet.delimiter === ',' &&
      cells.length > usualWidth &&
      numberIndexes.some((index) => looksSplit(cells, index));
    if (!isSplit && !isOverlong(cells, table)) return undefined;
    return (
      `The row has ${cells.length} cells, and the header ${headers.length}. ` +
      `Put quotes around any value with "${sheet.delimiter}" in it.`
    );
  };
}
