import type { Cell, SheetRow } from '../sheet.js';
import { walkPart, type Attributes, type XmlVisitor } from './archive.js';
import type { NumberFormat } from './number-formats.js';
import { TextCollector } from './strings.js';

/** A spreadsheet shows this many digits; what follows them is binary noise. */
const SIGNIFICANT_DIGITS = 15;

interface Worksheet {
  readonly file: string;
  readonly name: string;
  readonly strings: readonly string[];
  readonly formats: readonly NumberFormat[];
}

export async function* readWorksheet(
  worksheet: Worksheet,
  onProgress?: (share: number) => void,
): AsyncGenerator<SheetRow> {
  const rows: SheetRow[] = [];
  const part = { file: worksheet.file, name: worksheet.name, maxMegabytes: 2000 };
  for await (const share of walkPart(part, collectRows(worksheet, rows))) {
    onProgress?.(share);
    yield* rows.splice(0);
  }
}

function collectRows(worksheet: Worksheet, rows: SheetRow[]): XmlVisitor {
  const collector = new TextCollector();
  let number = 0;
  let cells: Cell[] = [];
  let signs: SheetRow['signs'];
  let cell: Attributes = {};
  let hasFormula = false;
  return {
    open(name, attributes) {
      collector.open(name);
      if (name === 'row')
        [number, cells, signs] = [Number(attributes['r'] ?? number + 1), [], undefined];
      if (name === 'c') [cell, hasFormula] = [attributes, false];
      if (name === 'f') hasFormula = true;
    },
    text: (text) => collector.add(text),
    close(name) {
      collector.close(name);
      if (name === 'row') rows.push({ number, cells, signs });
      if (name !== 'c') return;
      const column = columnIndex(cell['r']) ?? cells.length;
      while (cells.length < column) cells.push('');
      const stored = collector.take();
      const isUncalculated = hasFormula && stored === '' && cell['t'] !== 'str';
      cells[column] = isUncalculated ? '#UNCALCULATED!' : readCell(stored, cell, worksheet);
      const sign =
        typeof cells[column] === 'number' && worksheet.formats[Number(cell['s'] ?? 0)]?.sign;
      if (sign) signs = { ...signs, [column]: sign };
    },
  };
}

function readCell(stored: string, cell: Attributes, { strings, formats }: Worksheet): Cell {
  if (stored === '') return '';
  switch (cell['t'] ?? 'n') {
    case 's':
      return strings[Number(stored)] ?? '#REF!';
    case 'b':
      return stored === '1' ? 'TRUE' : 'FALSE';
    case 'n': {
      const value = Number(Number(stored).toPrecision(SIGNIFICANT_DIGITS));
      return Number.isFinite(value)
        ? (formats[Number(cell['s'] ?? 0)]?.show(value) ?? value)
        : stored;
    }
    default:
      return stored;
  }
}

/** `A7` is in column 0, and `AA7` in column 26. */
function columnIndex(reference: string | undefined): number | undefined {
  const letters = reference && /^[A-Z]{1,3}/.exec(reference)?.[0];
  if (!letters) return undefined;
  return [...letters].reduce((index, letter) => index * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}
