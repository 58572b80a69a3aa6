import { anyFieldFor } from '../formats/known-headers.js';
import { ImportError } from '../import-error.js';
import { headerKey, plainKey } from '../rows/header-key.js';

export const IGNORE = 'ignore';

export const FIELD_HINT =
  'The usual fields are title, price, sku, stock, category, description, image, compareAtPrice, ' +
  'salePrice, published, option and ignore. An English header of Shopify, WooCommerce or Wix ' +
  'works too, as in --map "Header=Attribute 1 name".';

/** The owner's word on what one column means. */
export interface Mapping {
  readonly header: string;
  /** A field, a known header or `ignore`, as `headerKey` gives it. */
  readonly target: string;
}

export function parseMapping(text: string): Mapping {
  const [, header = '', written = ''] = /^(.*)=([^=]*)$/s.exec(text) ?? [];
  if (header.trim() === '') {
    throw new ImportError({
      command: `--map "${text}" should have the form "Header=field".`,
      form: `"${text}" should name a column and a field.`,
    });
  }
  const target = headerKey(written);
  if (target !== IGNORE && anyFieldFor(target) === undefined) {
    throw new ImportError({
      command: `--map "${text}" names no known field. ${FIELD_HINT}`,
      form: `"${written}" is not a field that a column can hold.`,
    });
  }
  return { header: header.trim(), target };
}

/** The flag as it is typed in a shell. */
export function mapFlag(header: string, field: string): string {
  return `--map "${header.replace(/\s+/g, ' ').replace(/["\\`]|\$(?=[\w({$?!#*@-])/g, '\\$&')}=${field}"`;
}

/** What a column without a header is called, or one of two with the same header. */
export function columnName(index: number): string {
  return `column ${index + 1}`;
}

/** The indexes of the columns that fit best: `Price USD` does not name `Price EUR` too. */
export function findMappedColumns({ header }: Mapping, headers: readonly string[]): number[] {
  const where = (fits: (other: string, index: number) => boolean): number[] =>
    headers.flatMap((other, index) => (fits(other, index) ? index : []));
  const alike = (toKey: (text: string) => string): number[] =>
    where((other) => toKey(header) !== '' && toKey(other) === toKey(header));
  return (
    [
      where((other) => other === header),
      alike((text) => text.toLowerCase().replace(/\s/g, '')),
      alike(plainKey),
      alike(headerKey),
      where((_, index) => columnName(index) === header.toLowerCase()),
    ].find((indexes) => indexes.length > 0) ?? []
  );
}
