import { cleanText, looksLikeCode } from '../rows/clean-text.js';
import { isBlank, type Cell } from '../sheets/sheet.js';
import type { Table } from './find-table.js';
import type { Layout } from './layout.js';

const DECORATION = /^'?[-=*_#~–— ]{2,}|[-=*_#~–— ]{2,}$|\s*:$/g;
const JOINED_WORDS = /^\w+(?:[-_.]\w+)+$/;

/** The one filled cell of a row. */
interface Label {
  readonly index: number;
  readonly text: string;
}

/**
 * Gives what tells the heading of a section from a product that lacks its price. Both are a lone
 * text, so a heading must stand out, or the sheet must plainly be made of sections.
 */
export function sectionReader(
  { sample }: Table,
  { format, kind, columns }: Layout,
): (cells: readonly Cell[]) => string | undefined {
  if (format.name !== 'plain' || kind === 'update') return () => undefined;
  const titleIndex = columns.get('title')?.[0]?.index ?? 0;
  const codeIndex = columns.get('sku')?.[0]?.index;
  const places = [0, titleIndex, ...(columns.get('category') ?? []).map(({ index }) => index)];
  const labelOf = (cells: readonly Cell[]): Label | undefined => {
    const index = cells.findIndex((cell) => !isBlank(cell));
    if (!places.includes(index) || !cells.slice(index + 1).every(isBlank)) return undefined;
    const text = cleanText(String(cells[index]));
    const isCode = looksLikeCode(text) || (index === codeIndex && JOINED_WORDS.test(text));
    return /\p{L}/u.test(text) && !isCode ? { index, text } : undefined;
  };

  const labels = sample.map(({ cells }) => labelOf(cells));
  const titles = sample
    .filter((_, row) => !labels[row])
    .map(({ cells }) => `${cells[titleIndex] ?? ''}`);
  const hasSmallLetters = titles.filter(isInCapitals).length * 2 < titles.length;
  const standsOut = ({ index, text }: Label): boolean =>
    index !== titleIndex || text.search(DECORATION) >= 0 || (hasSmallLetters && isInCapitals(text));
  const [first, second] = labels.filter((label) => label !== undefined);
  const isAllSections =
    first &&
    second &&
    first === labels[0] &&
    !standsOut(first) &&
    titles.length * 2 > sample.length &&
    !labels.some((label, row) => label && labels[row + 1]);

  return (cells) => {
    const label = labelOf(cells);
    return label && (isAllSections || standsOut(label))
      ? label.text.replace(DECORATION, '')
      : undefined;
  };
}

function isInCapitals(text: string): boolean {
  return /\p{Lu}/u.test(text) && !/\p{Ll}/u.test(text);
}
