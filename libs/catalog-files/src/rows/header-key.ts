import { isPlainCode } from './currency-marks.js';
import { isCurrencyCode } from './written-number.js';

/** Three letters at either end of the header of a price. */
const CODE = /^\W*([a-z]{3})[\W_]+(?=.*price)|(?<=price[\W_]+)(?:in )?([a-z]{3})\W*$/gi;

/** A header without what people vary: case, spaces, punctuation and the currency of a price. */
export function headerKey(header: string): string {
  return splitHeader(header).key;
}

/** `currency` is the code or the sign in `Price EUR`, `USD price` or `Price (£)`. */
export function splitHeader(header: string): { key: string; currency: string | undefined } {
  let currency = /\p{Sc}/u.exec(header)?.[0].normalize('NFKC');
  const rest = header.normalize('NFKC').replace(CODE, (text, before?: string, after?: string) => {
    if (!isCurrencyCode(before ?? after ?? '')) return text;
    const code = before ?? after ?? '';
    // `Price (all)` is not in lek, but `Price (ALL)` is.
    if (code === code.toUpperCase() || isPlainCode(code.toUpperCase()))
      currency = code.toUpperCase();
    return '';
  });
  return { key: plainKey(rest.replace(/^g:/i, '')), currency };
}

/** Only letters and digits, in one case. Turkish has two letters i, and capitals blur them. */
export function plainKey(header: string): string {
  return header
    .normalize('NFKC')
    .toLowerCase()
    .replace(/&nbsp;|[^\p{L}\p{N}]/gu, '')
    .replaceAll('ı', 'i');
}
