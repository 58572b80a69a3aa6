import { isCurrency } from '../../rows/written-number.js';
import type { Cell } from '../sheet.js';
import { readPart } from './archive.js';

const UNIX_EPOCH_IN_DAYS = 25_569;
const DAY_IN_MILLISECONDS = 86_400_000;

export interface NumberFormat {
  /** Turns a stored number into what its cell shows, where the two differ in meaning. */
  readonly show: (value: number) => Cell;
  readonly sign: string | undefined;
}

/** One format for each cell style, in the order in which cells refer to them. */
export async function readNumberFormats(file: string, part: string): Promise<NumberFormat[]> {
  const customCodes = new Map<number, string>();
  const formats: NumberFormat[] = [];
  let inCellStyles = false;
  await readPart(
    { file, name: part, maxMegabytes: 50 },
    {
      open(name, attributes) {
        const id = Number(attributes['numFmtId']);
        if (name === 'numFmt') customCodes.set(id, attributes['formatCode'] ?? '');
        if (name === 'cellXfs') inCellStyles = true;
        if (name === 'xf' && inCellStyles) {
          const code = customCodes.get(id) ?? builtInCode(id);
          formats.push({ show: showAs(code), sign: currencySignOf(code) });
        }
      },
      close(name) {
        if (name === 'cellXfs') inCellStyles = false;
      },
    },
  );
  return formats;
}

/** Of the formats that a workbook need not spell out, only percentages and dates matter here. */
function builtInCode(id: number): string {
  const within = (first: number, last: number): boolean => id >= first && id <= last;
  if (within(9, 10)) return '0%';
  if (within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58)) return 'yyyy-mm-dd';
  return 'General';
}

/** A price of 12.05 that the spreadsheet took for a day in May must not be read as 45424. */
function showAs(code: string): NumberFormat['show'] {
  const pattern = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  if (/[dmyhs]/i.test(pattern) && !/[#?]|0\.0|general/i.test(pattern)) return showDate;
  if (pattern.includes('%')) return (value) => `${Number((value * 100).toPrecision(15))}%`;
  if (/^00+$/.test(pattern)) {
    return (value) =>
      Number.isInteger(value) && value >= 0 ? String(value).padStart(pattern.length, '0') : value;
  }
  return (value) => value;
}

/** As in `[$€-407]`, `"zł"`, `\€` or a bare `£`. `[$-407]` names only a language, and `_€` is a gap. */
function currencySignOf(code: string): string | undefined {
  const texts = code.matchAll(/[_*].|\[\$([^\]-]*)[^\]]*\]|"([^"]*)"|(\p{Sc})/gu);
  return Array.from(texts, ([, ...groups]) => groups.join('').replace(/[.\s]/g, '')).find(
    isCurrency,
  );
}

function showDate(days: number): string {
  const date = new Date((days - UNIX_EPOCH_IN_DAYS) * DAY_IN_MILLISECONDS);
  return Number.isNaN(date.getTime()) ? '#DATE' : date.toISOString().slice(0, 10);
}
