import type { Currency } from '@pannier/money';
import { chooseTab, type ReadOptions } from './catalog-file.js';
import { detectFormat } from './formats/detect-format.js';
import type { Format, Heading } from './formats/format.js';
import { plain } from './formats/plain.js';
import { ImportError } from './import-error.js';
import type { Field } from './rows/fields.js';
import { Notation } from './rows/notation.js';
import { assignColumns } from './table/assign-columns.js';
import { findTable, type Table } from './table/find-table.js';
import { readHeadings } from './table/headings.js';
import { planLayout } from './table/layout.js';
import { columnName, IGNORE, type Mapping, parseMapping } from './table/mapping.js';

const LONGEST_TEXT = 80;
const SAMPLES = 3;
const OPTION_FIELDS = ([1, 2, 3] as const).flatMap((number): Field[] => [
  `option${number}Name`,
  `option${number}Value`,
]);

export interface OutlinedColumn {
  /** Its place, from 0. */
  readonly index: number;
  /** What names it, and no other column, in a mapping. */
  readonly name: string;
  readonly header: string;
  readonly samples: readonly string[];
  /** What it is read as, or `ignore`. Null when it is not read. */
  readonly field: string | null;
}

/** What someone needs to see in order to name a file's columns. */
export interface Outline {
  readonly tabs: readonly string[];
  readonly columns: readonly OutlinedColumn[];
  /** What a column of this format can be mapped to. */
  readonly fields: readonly string[];
}

/** Says as much as it can of any file, since it is needed most where an import stops. */
export async function outlineFile(
  path: string,
  currency: Currency,
  options: ReadOptions,
): Promise<Outline> {
  let tabs: string[] = [];
  try {
    const { openSheets } = await import('./sheets/open-sheets.js');
    const { sheets } = await openSheets(path, options.encoding);
    tabs = sheets.flatMap(({ name }) => name ?? []);
    const mappings = (options.map ?? []).map(parseMapping);
    const { table } = await findTable(chooseTab(sheets, options.sheet), mappings);
    const notation = new Notation(currency, options.decimalMark);
    return { tabs, ...outlineTable(table, mappings, notation, options.update) };
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    const encoding = error.encodings[0]?.name;
    if (encoding !== undefined) return outlineFile(path, currency, { ...options, encoding });
    return { tabs, columns: [], fields: [] };
  }
}

function outlineTable(
  table: Table,
  mappings: readonly Mapping[],
  notation: Notation,
  update: boolean | undefined,
): Omit<Outline, 'tabs'> {
  const { format, headings } = detectFormat(
    attempt(() => readHeadings(table, mappings)) ?? readHeadings(table, []),
  );
  const settled = attempt(() => planLayout(table, { mappings, notation, update }).columns);

  function fieldOf(heading: Heading): string | null {
    if (heading.key === IGNORE) return IGNORE;
    // Where the columns together make no sense, each says what it would be alone.
    const columns = settled ?? attempt(() => assignColumns(format, [heading], notation)) ?? [];
    const fed = [...columns].find(([, read]) => read.some(({ index }) => index === heading.index));
    return fed?.[0] ?? null;
  }

  const columns = headings
    .filter(({ index, values }) => table.headers[index] !== '' || values.length > 0)
    .map((heading) => {
      const { index, header, values } = heading;
      const isUnique = table.headers.filter((other) => other === header).length === 1;
      return {
        index,
        name: isUnique && header.length <= LONGEST_TEXT ? header : columnName(index),
        header: shorten(header),
        samples: [...new Set(values.map(shorten))].slice(0, SAMPLES),
        field: fieldOf(heading),
      };
    });
  return { columns, fields: [...fieldsOf(format), IGNORE] };
}

function fieldsOf(format: Format): string[] {
  return [...Object.keys(format.vocabulary), ...(format === plain ? [] : OPTION_FIELDS)];
}

function shorten(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ImportError) return undefined;
    throw error;
  }
}
