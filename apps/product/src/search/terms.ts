import { type Stem, withSingulars } from './stems.js';
import {
  firstLetters,
  formsOf,
  isUnspaced,
  suffixesOf,
  type Token,
  tokenize,
  toToken,
} from './tokens.js';
import { masksOf } from './typos.js';

/** Terms are stored, so a change to how they are made needs a migration that has them made anew. */
const fields = {
  /** A whole title, or a whole SKU code. */
  whole: 'w',
  title: 't',
  /** Only ever matched whole: the stem of a title's word, or two of its words as one. */
  form: 'f',
  mask: 'm',
  code: 'c',
  hiddenCode: 'h',
  description: 'd',
  insideDescription: 'i',
} as const;

export type Field = keyof typeof fields;

const inlineTag = /<\/?(b|em|i|strong|u)>/g;
const longestTerm = 100;
/** A `tsvector` holds a megabyte. The end of a description is the first to be left out. */
const mostBytes = 800_000;

export function toTerm(shopId: string, field: Field, word: string): string {
  return `${shopId}:${fields[field]}${firstLetters(word, longestTerm)}`;
}

export interface ProductTexts {
  readonly title: string;
  readonly description: string | null;
  readonly skus: readonly { readonly code: string; readonly hidden: boolean }[];
}

/** The tokens whose stems `termsOf` needs. */
export function tokenizeTexts({ title, description }: ProductTexts): [Token[], Token[]] {
  const text = description?.replace(inlineTag, '').replace(/<[^>]*>|&\w+;/g, ' ');
  return [tokenize(title), tokenize(text ?? '')];
}

export function termsOf(
  shopId: string,
  product: ProductTexts,
  [title, description]: [Token[], Token[]],
  stem: Stem,
): string[] {
  const terms = new Set<string>();
  function add(field: Field, words: readonly string[]): void {
    for (const word of words) if (word) terms.add(toTerm(shopId, field, word));
  }

  const whole = toToken(product.title);
  const pairs = whole.words.slice(1).map((word, index) => `${whole.words[index]}${word}`);
  add('whole', [whole.joined]);
  add('form', pairs.flatMap(withSingulars));
  for (const token of title) {
    for (const word of formsOf(token)) {
      add('title', [word, ...word.split(/(?<=\d)(?=\D)|(?<=\D)(?=\d)/)]);
      if (stem(word) !== word) add('form', [stem(word)]);
      add('mask', withSingulars(word).flatMap(masksOf));
    }
    if (isUnspaced(token.joined)) add('title', suffixesOf(token.joined));
  }
  for (const { code, hidden } of product.skus) {
    const { words, joined } = toToken(code);
    const tails = words.map((_, index) => words.slice(index).join(''));
    add(hidden ? 'hiddenCode' : 'code', tails);
    if (!hidden) add('whole', [joined]);
  }
  for (const token of description) {
    add('description', formsOf(token).map(stem));
    if (isUnspaced(token.joined)) add('insideDescription', suffixesOf(token.joined));
  }

  let bytes = 0;
  return [...terms].filter((term) => (bytes += Buffer.byteLength(term) + 4) < mostBytes);
}
