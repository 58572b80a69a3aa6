import type { Stem } from './stems.js';
import { type Field, toTerm } from './terms.js';
import { isUnspaced, suffixesOf, suffixLength, type Token } from './tokens.js';
import { isSpellable, masksNear, wordsNear } from './typos.js';

/** A `tsquery` of all that matches, and one for each rank, best first. No product has two ranks. */
export interface Search {
  readonly matches: string;
  readonly ranks: readonly string[];
}

export interface SearchText {
  readonly shopId: string;
  readonly tokens: readonly Token[];
  /** All of it as one word. */
  readonly whole: string;
  readonly stem: Stem;
  readonly includeHidden: boolean;
}

/** A shorter part of a search would find the sizes and the numbers in many codes. */
const shortestCode = 3;

/** The tokens in `misspelt` also match a title's words that are one letter away. */
export function writeSearch(text: SearchText, misspelt: readonly Token[] = []): Search {
  const { shopId, tokens, whole, stem, includeHidden } = text;
  // Words hold only letters and digits, so nothing needs escaping.
  const is = (field: Field, word: string): string => `'${toTerm(shopId, field, word)}'`;
  const starts = (field: Field, word: string): string => `${is(field, word)}:*`;

  function inside(field: Field, word: string): string[] {
    if (!isUnspaced(word)) return [];
    const parts = suffixesOf(word).filter((part, at) => at === 0 || part.length > suffixLength - 3);
    return [all(parts.map((part) => starts(field, part)))];
  }

  function near(word: string): string[] {
    const forms = isSpellable(word) ? [word, stem(word), `${word}s`] : [];
    return [
      ...forms.flatMap(masksNear).map((mask) => is('mask', mask)),
      ...forms.flatMap(wordsNear).map((other) => is('title', other)),
    ];
  }

  /** Strictly as the word, its stem or its plural; loosely also as a start or any form of it. */
  function inTitle(token: Token, isLoose: boolean): string {
    const byWord = (word: string): string =>
      any([
        is('title', stem(word)),
        ...(isLoose
          ? [starts('title', word), is('stem', stem(word)), ...inside('title', word)]
          : [is('title', word), is('title', `${word}s`)]),
        ...(misspelt.includes(token) ? near(word) : []),
      ]);
    return any([all(token.words.map(byWord)), byWord(token.joined)]);
  }

  function inCode(word: string, shortest: number): string[] {
    if (word.length < shortest) return [];
    return [starts('code', word), ...(includeHidden ? [starts('hiddenCode', word)] : [])];
  }

  function inDescription({ words, joined }: Token): string[] {
    if (isUnspaced(joined)) return inside('insideDescription', joined);
    return [words, [joined]].map((form) => all(form.map((word) => is('description', stem(word)))));
  }

  const prefixes = tokens.map((token) => inTitle(token, true));
  const anywhere = tokens.map((token) =>
    any([inTitle(token, true), ...inCode(token.joined, shortestCode), ...inDescription(token)]),
  );
  const ranks = [
    is('whole', whole),
    all(tokens.map((token) => inTitle(token, false))),
    any([all(prefixes), ...inCode(whole, shortestCode - 1)]),
    ...(tokens.length > 1 ? [all([any(prefixes), ...anywhere])] : []),
    all(anywhere),
  ];
  return {
    matches: any([is('whole', whole), all(anywhere), ...inCode(whole, shortestCode - 1)]),
    ranks: ranks.map((rank, at) =>
      all([rank, ...ranks.slice(0, at).map((better) => `!${better}`)]),
    ),
  };
}

const all = joinWith(' & ');
const any = joinWith(' | ');

function joinWith(operator: string): (queries: readonly string[]) => string {
  return (queries) => {
    const distinct = [...new Set(queries)];
    return distinct.length > 1 ? `(${distinct.join(operator)})` : distinct.join('');
  };
}
