import { toWords } from './words.js';

/** Leaves room for a suffix that makes the handle unique. */
const longestHandle = 100;

const word = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu;
const latin = /\p{Script=Latin}[\p{Script=Latin}\p{M}]*/gu;
const sign = /[\p{So}\p{Variation_Selector}]/gu;

/** NFKC gives wide and narrow forms their usual one, but would take a Thai or Lao vowel apart. */
const notThaiOrLao = /[^\u0e00-\u0eff]+/g;

/** Only Latin letters lose their accents: "Crème Set" gives `creme-set`, and "Чайник" `чайник`. */
export function toHandle(title: string): string {
  const text = title
    .replace(sign, ' ')
    .replace(notThaiOrLao, (part) => part.normalize('NFKC'))
    .replace(latin, (letters) => toWords(letters).join('-'));
  return joinWords(text.toLowerCase().match(word) ?? []);
}

/** What 0.1.0 made of a title, or of its handle: no accent in any script, and ideographs apart. */
export function toFoldedHandle(text: string): string {
  return joinWords(toWords(text));
}

function joinWords(words: readonly string[]): string {
  const characters = [...words.join('-')].slice(0, longestHandle);
  return characters.join('').normalize().replace(/-$/, '') || 'product';
}

/** Whether the text fits in one segment of a URL's path. */
export function isHandle(text: string): boolean {
  return /^(?!\.\.?$)[^\s\p{Cc}/\\?#]+$/u.test(text);
}
