import { isCurrencyCode } from './written-number.js';

/** What people write, beyond the codes and the signs that `Intl` knows, and for which currencies. */
const WORDS = new Map(
  Object.entries({
    EURO: 'EUR',
    FR: 'CHF BIF CDF DJF GNF KMF RWF XAF XOF XPF',
    LEI: 'RON MDL',
    MEX$: 'MXN',
    RS: 'INR LKR MUR NPR PKR SCR',
    SFR: 'CHF',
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

/** Gives the test of whether a code, a sign or a word can stand for the currency. */
export function marksOf(code: string): (mark: string) => boolean {
  const signs = [code, signOf(code, 'symbol'), signOf(code, 'narrowSymbol')];
  return (written) => {
    if (written === code) return true;
    const mark = simplify(written);
    if (signs.includes(mark) || WORDS.get(mark)?.includes(code)) return true;
    // Such as `US$`, `C$` and `$NZD`.
    const [sign] = /\p{Sc}/u.exec(mark) ?? [];
    if (!sign) return false;
    const letters = mark.replace(sign, '');
    return letters === code || (code.startsWith(letters) && signs.join().includes(sign));
  };
}

/** The code that a mark most likely means, where one stands out. */
export function guessCode(written: string): string | undefined {
  const mark = simplify(written);
  const letters = mark.replace(/\p{Sc}/u, '');
  if (isCurrencyCode(letters)) return letters;
  const codes = Intl.supportedValuesOf('currency');
  return WORDS.get(mark)?.slice(0, 3) ?? codes.find((code) => signOf(code, 'symbol') === mark);
}

function signOf(currency: string, currencyDisplay: 'symbol' | 'narrowSymbol'): string {
  const format = new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay });
  return simplify(format.formatToParts(0).find(({ type }) => type === 'currency')?.value ?? '');
}

function simplify(mark: string): string {
  return mark
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[.\s]|(?<=EURO)S/g, '')
    .replace(/DOLLARS?/, () => '$');
}
