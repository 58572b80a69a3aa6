import { toWords } from '@pannier/catalog-files';

/** What stands between two spaces: `T-Shirt` has the words `t` and `shirt`, and is `tshirt` joined. */
export interface Token {
  readonly words: readonly string[];
  readonly joined: string;
}

/** Scripts that put no space between words, or join articles and particles to them. */
const unspaced =
  /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}\p{sc=Arab}\p{sc=Hebr}]/u;

/** The vowel signs of Hebrew and Arabic, and the stroke that stretches a word. Few people type them. */
const optionalSign = /(?=\p{M})[\u0591-\u05c7\u064b-\u065f\u0670]|(?<!^)\u0640/gu;

/** Not a mark, nor the middle or the end of a Korean syllable. */
const startOfCharacter = /[^\p{M}\u1160-\u11ff]/gu;

export const suffixLength = 12;

/** Each distinct one. */
export function tokenize(text: string): Token[] {
  return [...new Set(text.split(/\s+/))].map(toToken).filter(({ joined }) => joined);
}

export function toToken(text: string): Token {
  const words = /^[a-z\d]+$/i.test(text)
    ? [text.toLowerCase()]
    : toWords(text).map((word) => word.replace(optionalSign, '').replace(/[ぁ-ゖ]/g, toKatakana));
  return { words, joined: words.join('') };
}

function toKatakana(hiragana: string): string {
  return String.fromCharCode(hiragana.charCodeAt(0) + 0x60);
}

/** Its words, and all of them joined. */
export function formsOf({ words, joined }: Token): readonly string[] {
  return words.length === 1 ? words : [...words, joined];
}

export function isUnspaced(word: string): boolean {
  return unspaced.test(word);
}

/** The first letters from each character on, so that a prefix finds what lies inside the word. */
export function suffixesOf(word: string): string[] {
  return Array.from(word.matchAll(startOfCharacter), ({ index }) =>
    firstLetters(word.slice(index, index + 2 * suffixLength), suffixLength),
  );
}

export function firstLetters(word: string, count: number): string {
  return word.length <= count ? word : [...word].slice(0, count).join('');
}
