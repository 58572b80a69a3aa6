import { isCurrencyCode } from './written-number.js';

/** What people write, beyond the codes, signs and names that `Intl` knows, and for which currencies. */
const WORDS = new Map(
  Object.entries({
    FR: 'CHF BIF CDF DJF GNF KMF RWF XAF XOF XPF',
    LEI: 'RON MDL',
    MEX$: 'MXN',
    POUNDSTERLING: 'GBP',
    RS: 'INR LKR MUR NPR PKR SCR',
    SFR: 'CHF',
    STERLING: 'GBP',
    TL: 'TRY',
    U$S: 'USD',
    Đ: 'VND',
    ГРН: 'UAH',
    ЛВ: 'BGN',
    Р: 'RUB BYN',
    РУБ: 'RUB BYN',
    元: 'CNY HKD MOP TWD',
    円: 'JPY',
    원: 'KRW',
  }),
);

const names = new Intl.DisplayNames('en', { type: 'currency' });
let codesByMark: Map<string, string[]> | undefined;

/** Gives the test of whether a code, a sign or a word can stand for the currency. */
export function marksOf(code: string): (mark: string) => boolean {
  const known = knownMarks(code);
  return (written) => {
    if (written === code) return true;
    const mark = simplify(written);
    if (known.includes(mark)) return true;
    // Such as `US$`, `C$` and `$NZD`.
    const [sign] = /\p{Sc}/u.exec(mark) ?? [];
    if (!sign) return false;
    const letters = mark.replace(sign, '');
    return letters === code || (code.startsWith(letters) && known.join().includes(sign));
  };
}

/** The currency that a mark means, where only one fits, or one has it as its usual symbol. */
export function guessCode(written: string): string | undefined {
  const mark = simplify(written);
  const letters = mark.replace(/\p{Sc}/u, '');
  if (isCurrencyCode(letters)) return letters;
  const codes = (codesByMark ??= listCodesByMark()).get(mark) ?? [];
  return codes.length === 1 ? codes[0] : codes.find((code) => signOf(code, 'symbol') === mark);
}

/** Among other text, a code that is also an English word, such as `ALL`, is taken as that word. */
export function isPlainCode(word: string): boolean {
  return /^(?!ALL|TOP|TRY|CUP|PEN|GEL|MOP|MAD|BOB|SOS)[A-Z]{3}$/.test(word) && isCurrencyCode(word);
}

/** The currency that the header of a price names, in any language, as in `Preis EUR`. */
export function findCurrency(header: string): string | undefined {
  const words = header.match(/\p{L}+|\p{Sc}/gu);
  return words?.find((word) => /^(euros?|\p{Sc})$/iu.test(word) || isPlainCode(word));
}

/** As in `Prices in EUR` or `Price list (€)`, but not `CAD books` or `Free shipping over $50`. */
export function findTitleCurrency(title: string): string | undefined {
  const phrases = title.match(/(?:\b(?:in|en|em|currency:?) +|\()(?:\p{L}+|\p{Sc}(?! ?\d))/giu);
  return findCurrency(phrases?.join() ?? '');
}

function listCodesByMark(): Map<string, string[]> {
  const codes = new Map<string, string[]>();
  for (const code of Intl.supportedValuesOf('currency')) {
    for (const mark of new Set(knownMarks(code)))
      codes.set(mark, [...(codes.get(mark) ?? []), code]);
  }
  return codes;
}

function knownMarks(code: string): string[] {
  const words = [...WORDS].filter(([, codes]) => codes.includes(code)).map(([word]) => word);
  const name = simplify(names.of(code) ?? code);
  return [code, name, signOf(code, 'symbol'), signOf(code, 'narrowSymbol'), ...words];
}

function signOf(currency: string, currencyDisplay: 'symbol' | 'narrowSymbol'): string {
  const format = new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay });
  return simplify(format.formatToParts(0).find(({ type }) => type === 'currency')?.value ?? '');
}

function simplify(mark: string): string {
  return mark
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[.\s]|(?<=EURO|POUND|FRANC)S\b/g, '')
    .replace(/DOLLARS?/, () => '$');
}
