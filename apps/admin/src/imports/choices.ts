import type { Choice } from '../forms/inputs.js';
import type { Import } from './use-import.js';

/** The other fields are words already, once they are split at their capitals. */
const FIELD_LABELS: Record<string, string> = {
  sku: 'SKU code',
  image: 'Picture address',
  compareAtPrice: 'Old price',
  option: 'Option, such as size',
  handle: 'Handle, for its address',
  id: 'ID',
  ignore: 'Leave out',
};

const USUAL_ENCODINGS = {
  'utf-8': 'Unicode',
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-874': 'Thai',
  shift_jis: 'Japanese',
  gbk: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
};

export const AUTOMATIC: Choice = ['', 'Automatic'];

export const DECIMAL_MARKS: Choice[] = [
  AUTOMATIC,
  ['POINT', 'Point, as in 1,299.50'],
  ['COMMA', 'Comma, as in 1.299,50'],
];

export function labelOf(field: string): string {
  const words = field.replace(/[A-Z]|\d+/g, (start) => ` ${start.toLowerCase()}`);
  return (
    FIELD_LABELS[field] ?? words.replace(/^./, (first) => first.toUpperCase()).replace('Sku', 'SKU')
  );
}

/** Those in doubt come first, each with a line as it would be read. */
export function encodingChoices({ encodings, options }: Import): Choice[] {
  const labels = new Map(encodings.map(({ name, sample }) => [name, `${sample} (${name})`]));
  for (const [name, label] of Object.entries(USUAL_ENCODINGS)) {
    if (!labels.has(name)) labels.set(name, `${label} (${name})`);
  }
  const chosen = options?.encoding;
  if (chosen && !labels.has(chosen)) labels.set(chosen, chosen);
  return [AUTOMATIC, ...labels];
}
