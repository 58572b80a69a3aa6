import type { Field } from '../rows/fields.js';
import type { Row } from '../rows/row.js';
import { bounds } from '../rules/bounds.js';
import { isHandle, toHandle } from '../rules/handle.js';
import { toImageUrl } from '../rules/image-url.js';
import { type OptionPair, titleKey } from './draft.js';

/** A spreadsheet saves TRUE and FALSE in the language of its menus. */
const YES = 'true yes y 1 wahr vrai verdadero verdadeiro vero waar prawda истина'.split(' ');
const NO = 'false no n 0 falsch faux falso onwaar fałsz ложь'.split(' ');

export const FLAGS: Readonly<Record<string, boolean>> = Object.fromEntries([
  ...YES.map((word) => [word, true] as const),
  ...NO.map((word) => [word, false] as const),
]);

const PUBLISHED = {
  ...FLAGS,
  ...{ active: true, published: true, publish: true, visible: true, enabled: true },
  ...{ draft: false, archived: false, unlisted: false, hidden: false, private: false },
  ...{ inactive: false, disabled: false, '-1': false, '2': false },
};

const STOCK_WORDS: Readonly<Record<string, 0 | null>> = {
  ...{ instock: null, unlimited: null, yes: null, true: null },
  ...{ outofstock: 0, soldout: 0, no: 0, false: 0 },
};

const HTML = /<\/[a-z][a-z\d]*\s*>|<(?:br|hr|img|p|li|div|script|iframe)\b/i;
const BLOCK_HTML = /<(?:p|div|br|ul|ol|table|h[1-6])\b/i;

/** Gives undefined, which keeps the shop's value, when the file has none of the columns. */
export function ifPresent<Value>(
  row: Row,
  fields: readonly Field[],
  read: () => Value,
): Value | undefined {
  return fields.some((field) => row.has(field)) ? read() : undefined;
}

/** A handle goes into addresses, so one with a space or a slash is rewritten. */
export function readHandle(row: Row): string | undefined {
  const handle = row.text('handle');
  if (handle === '') return undefined;
  return isHandle(handle) ? handle : toHandle(handle);
}

/** The platform's id of the product, or its title in a file that has none. */
export function readKey(row: Row, platform: string): string | undefined {
  return row.text('id') === '' ? titleKey(row.text('title')) : `${platform}:${row.keyword('id')}`;
}

export function readCode(row: Row): string | undefined {
  return ifPresent(row, ['sku'], () => row.code('sku'));
}

/** A count, or a word such as `InStock`. An empty cell means that stock is not tracked. */
export function readStock(row: Row): number | null | undefined {
  if (!row.has('stock')) return undefined;
  const keyword = row.keyword('stock');
  return (Object.hasOwn(STOCK_WORDS, keyword) ? STOCK_WORDS[keyword] : row.count('stock')) ?? null;
}

/** An empty cell means no. */
export function readFlag(row: Row, field: Field): boolean | undefined {
  return ifPresent(row, [field], () => row.choice(field, FLAGS, 'true or false') ?? false);
}

/** Any one of the columns can hide. Empty cells mean published. */
export function readHidden(row: Row): boolean | undefined {
  return ifPresent(row, ['published', 'status', 'hidden'], () =>
    [
      row.choice('published', PUBLISHED, 'true or false') === false,
      row.choice('status', PUBLISHED, 'active, draft or archived') === false,
      readFlag(row, 'hidden'),
    ].includes(true),
  );
}

/** Where all its rows are hidden the product is, and its SKUs stay ready for the day it is shown. */
export function readSkuHidden(row: Row, rows: readonly Row[]): boolean | undefined {
  return readHidden(row) && !rows.every(readHidden);
}

/** One for each option column, filled or not. */
export function readOptionValues(row: Row): string[] {
  return row.optionNumbers.map((number) => row.text(`option${number}Value`));
}

/** A row's own option name comes before that of the product's first row. */
export function readOptions(row: Row, head: Row): OptionPair[] {
  return row.optionNumbers.flatMap((number) => {
    const value = row.text(`option${number}Value`);
    if (value === '') return [];
    const key = row.text(`option${number}Name`) || head.text(`option${number}Name`);
    if (key === '') row.refuse(`option${number}Name`, `The option "${value}" has no name.`);
    return [{ key, value }];
  });
}

/** Typed text keeps its line breaks and its `<`. Text that is HTML already stays as it is. */
export function typedTextToHtml(text: string): string {
  const html = HTML.test(text) ? text : text.replaceAll('<', '&lt;');
  return BLOCK_HTML.test(html) ? html : html.replaceAll('\n', '<br />\n');
}

/** The address as it is stored. Null when there is none that a page could show. */
export function readImage(text = ''): string | null {
  const url = text === '' ? undefined : toImageUrl(text.replace(/^(?=\/\/\w)/, 'https:'));
  return url === undefined || url.length > bounds.imageUrlLength ? null : url;
}

export function readSkuImage(row: Row): string | null | undefined {
  return ifPresent(row, ['skuImage'], () => readImage(row.text('skuImage')));
}

/** A comma inside an address, as image services use them, does not end it. */
export function readImages(row: Row): string[] {
  return row
    .texts('image')
    .flatMap((text) => text.split(/[\s,;|]+(?=https?:\/\/)|[,;|]\s+|\n/i))
    .map((url) => url.trim());
}

/** The whole path keeps `Men > Shirts` apart from `Women > Shirts`. */
export function toCategoryName(levels: readonly string[]): string {
  return levels.flatMap((level) => level.trim() || []).join(' > ');
}
