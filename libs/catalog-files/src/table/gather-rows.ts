import type { GroupKey, Heading, RowAbove } from '../formats/format.js';
import { cleanText, keepText } from '../rows/clean-text.js';
import { NUMBER_FIELDS } from '../rows/fields.js';
import { unguardFormula } from '../rows/formula-guard.js';
import { Row, type RowContext, type SectionRow } from '../rows/row.js';
import { isBlank, type Cell } from '../sheets/sheet.js';
import type { Table } from './find-table.js';
import type { Layout } from './layout.js';
import { sectionReader } from './sections.js';
import { isOverlong, shiftDetector } from './shifted-cells.js';
import type { Spool } from './spool.js';

const ROWS_PER_GROUP = 500;
const TOTAL = /^(?:grand |sub-?)?(?:totals?|sum):?$/i;

export interface TableContext extends RowContext {
  readonly layout: Layout;
}

export interface GatheredRow extends SectionRow {
  /** Why no cell of the row can be trusted. */
  readonly problem?: string | undefined;
}

/**
 * The one pass over the file: spools the cells that are read, and shows the notation each number.
 * Gives the other columns, where they hold anything.
 */
export async function gatherRows(
  table: Table,
  context: TableContext,
  spool: Spool<GatheredRow>,
  onProgress: (share: number) => void,
): Promise<Heading[]> {
  const { layout, notation, findings } = context;
  const readIndexes = [...layout.columns.values()].flat().map(({ index }) => index);
  const numberIndexes = NUMBER_FIELDS.flatMap((field) => layout.columns.get(field) ?? []).map(
    ({ index }) => index,
  );
  const clean = layout.isOwnExport ? keepText : cleanText;
  const findProblem = shiftDetector(table, numberIndexes);
  const readSection = sectionReader(table, layout);
  const emptyColumns = new Set(layout.unread);
  const blankRow = Array<Cell>(Math.max(...readIndexes) + 1).fill('');
  // Only an inventory's rows depend on each other. A key for each of the others would fill memory.
  const isRowByRow = layout.kind === 'update' && layout.format.name !== 'shopify-inventory';
  let above: RowAbove | undefined;
  let section: string | undefined;

  for await (const { number, cells: raw, signs } of table.sheet.rows(onProgress)) {
    if (number <= table.headerRow || raw.every(isBlank)) continue;
    const cells = [...blankRow];
    for (const index of readIndexes) {
      const cell = raw[index] ?? '';
      cells[index] = typeof cell === 'string' ? clean(cell) : cell;
    }
    const row = new Row({ number, cells }, context);
    const { key, aliases }: GroupKey = isRowByRow ? {} : layout.format.groupKey(row, above);
    if (readIndexes.every((index) => cells[index] === table.headers[index])) {
      findings.leftOut.add('Repeated header rows', number);
      continue;
    }
    if (isTotal(cells, numberIndexes) && !(key && spool.has(key))) {
      findings.leftOut.add('Rows of totals', number);
      continue;
    }
    const newSection = readSection(raw);
    if (newSection !== undefined) {
      section = newSection;
      findings.warnings.add(
        'Rows with only a text were read as headings, which name a category',
        number,
      );
      continue;
    }
    for (const column of emptyColumns) if (!isBlank(raw[column.index])) emptyColumns.delete(column);

    const problem = findProblem(raw);
    for (const cell of problem ? [] : numberIndexes.map((index) => cells[index])) {
      if (typeof cell === 'string') notation.observe(unguardFormula(cell));
    }
    if (!problem && isOverlong(raw, table)) findings.leftOut.add('Cells beside the table', number);
    above = { row, key: key || `row:${isRowByRow ? Math.floor(number / ROWS_PER_GROUP) : number}` };
    spool.add({ number, cells, signs, problem, section }, above.key, aliases);
  }
  return layout.unread.filter((column) => !emptyColumns.has(column));
}

/** A label such as `Total`, and after it nothing but numbers. */
function isTotal(cells: readonly Cell[], numberIndexes: readonly number[]): boolean {
  const first = cells.findIndex((cell) => cell !== '');
  return (
    TOTAL.test(String(cells[first])) &&
    cells.every(
      (cell, index) =>
        index === first || numberIndexes.includes(index) || !/\p{L}/u.test(String(cell)),
    )
  );
}
