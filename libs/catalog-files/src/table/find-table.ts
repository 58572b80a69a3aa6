import { anyFieldFor, isKnownHeader } from '../formats/known-headers.js';
import { ImportError } from '../import-error.js';
import { cleanText } from '../rows/clean-text.js';
import { headerKey } from '../rows/header-key.js';
import { isBlank, type Sheet, type SheetRow } from '../sheets/sheet.js';
import { findMappedColumns, type Mapping } from './mapping.js';

const SAMPLE_ROWS = 60;
const LONGEST_HEADER = 200;

/** A sheet, and where in it the products begin. */
export interface Table {
  readonly sheet: Sheet;
  readonly headerRow: number;
  readonly headers: readonly string[];
  /** The text above the header. */
  readonly title: string;
  /** The first rows below the header. */
  readonly sample: readonly SheetRow[];
}

interface Candidate {
  readonly table: Table;
  readonly knownHeaders: number;
  readonly rowsOfSameWidth: number;
}

export interface FoundTable {
  readonly table: Table;
  /** The names of a workbook's other tabs that hold something. */
  readonly otherTabs: readonly string[];
}

/**
 * Finds the delimiter or the tab, and the header below any title, in one step: the header is the
 * row with the most known names. Among unknown ones, it is the first that is shaped like the rest.
 */
export async function findTable(
  sheets: readonly Sheet[],
  mappings: readonly Mapping[],
): Promise<FoundTable> {
  const candidates: Candidate[] = [];
  const failures: ImportError[] = [];
  for (const sheet of sheets) {
    const rows = await sampleRows(sheet, failures);
    candidates.push(...rows.flatMap((row) => asHeader(sheet, row, rows, mappings) ?? []));
  }
  const [best] = candidates.toSorted(
    (left, right) =>
      right.knownHeaders - left.knownHeaders ||
      right.rowsOfSameWidth - left.rowsOfSameWidth ||
      left.table.sample.length - right.table.sample.length,
  );
  if (!best) {
    throw failures[0] ?? new ImportError('The file has no header, such as "title,price".');
  }
  const tabs = new Set(candidates.flatMap(({ table }) => table.sheet.name ?? []));
  return { table: best.table, otherTabs: [...tabs].filter((tab) => tab !== best.table.sheet.name) };
}

/** A wrong delimiter can make sound text unreadable, so a failure only ends the sample. */
async function sampleRows(sheet: Sheet, failures: ImportError[]): Promise<SheetRow[]> {
  const rows: SheetRow[] = [];
  try {
    for await (const row of sheet.rows()) {
      if (!row.cells.every(isBlank)) rows.push(row);
      if (rows.length === SAMPLE_ROWS) break;
    }
  } catch (error) {
    if (!(error instanceof ImportError) || sheet.delimiter === undefined) throw error;
    failures.push(error);
  }
  return rows;
}

function asHeader(
  sheet: Sheet,
  row: SheetRow,
  rows: readonly SheetRow[],
  mappings: readonly Mapping[],
): Candidate | undefined {
  const headers = row.cells.map((cell) => cleanText(String(cell)));
  const names = headers.filter((header) => header !== '' && header.length <= LONGEST_HEADER);
  const mapped = mappings.flatMap((mapping) => findMappedColumns(mapping, headers));
  const known = names.filter(
    (name) => mapped.includes(headers.indexOf(name)) || isKnownHeader(headerKey(name)),
  );
  // The header over the titles may be blank.
  const isPriceAlone = known.length === 1 && anyFieldFor(headerKey(known.join())) === 'price';
  if (headers[0] === '' && isPriceAlone) known.push('');
  if (known.length < 2 && names.length < 2 && (known.length === 0 || headers.length > 1))
    return undefined;

  const sample = rows.filter(({ number }) => number > row.number);
  const above = rows.filter(({ number }) => number < row.number);
  const title = above.flatMap(({ cells }) => cells).join(' ');
  const sameWidth = sample.filter(({ cells }) => cells.length === headers.length);
  return {
    table: { sheet, headerRow: row.number, headers, title, sample },
    // One known word is as likely to be a value, or a label above the table.
    knownHeaders: known.length > 1 ? known.length : 0,
    rowsOfSameWidth: names.length * 2 > headers.length ? sameWidth.length : 0,
  };
}
