import { stripVTControlCharacters } from 'node:util';

const BEYOND_PLAIN_ASCII = /[^\t\n -~]/;
const INVISIBLE = /[^\P{Cc}\t\n]|[\uFEFF\u200B]|\p{Surrogate}/gu;

/** One spelling for what systems save in several: line ends, accents and invisible characters. */
export function cleanText(text: string): string {
  if (!BEYOND_PLAIN_ASCII.test(text)) return text.trim();
  return stripVTControlCharacters(text)
    .replace(/\r\n?/g, '\n')
    .replace(INVISIBLE, '')
    .normalize()
    .trim();
}

/** Takes out only what PostgreSQL cannot store. */
export function keepText(text: string): string {
  return text.replace(/\0|\p{Surrogate}/gu, '').trim();
}

/** A keyword without its case, spaces or punctuation: `Out of stock` and `OUT_OF_STOCK` agree. */
export function toKeyword(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_]|(?<=\p{L})[-.]|\.0+$/gu, '');
}

/** One word with a digit in it, which is seldom a name. */
export function looksLikeCode(text: string): boolean {
  return /^\S*\d\S*$/.test(text);
}
