import { type Stem, withSingulars } from './stems.js';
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
  /** The tokens that also match a title's words one letter away, and what else a description may say. */
  readonly misspelt?: ReadonlyMap<Token, readonly string[]>;
}

/** A shorter part of a search would find the sizes and the numbers in many codes. */
const shortestCode = 3;
/** Each rank repeats those before it, and a `tsquery` holds a megabyte. */
const mostRankedLetters = 100;
const arabicArticle = /^ال(?=.{3})/;

export function writeSearch(text: SearchText): Search {
  const { shopId, tokens, whole, stem, includeHidden, misspelt } = text;
  // Words hold only letters and digits, so nothing needs escaping.
  const is = (field: Field, word: string): string => `'${toTerm(shopId, field, word)}'`;
  const starts = (field: Field, word: string): string => `${is(field, word)}:*`;

  function inside(field: Field, word: string): string[] {
    if (!isUnspaced(word)) return [];
    const parts = suffixesOf(word.replace(arabicArticle, '')).filter(
      (part, at) => at === 0 || part.length > suffixLength - 3,
    );
    return [all(parts.map((part) => starts(field, part)))];
  }

  function near(word: string): string[] {
    const forms = isSpellable(word) ? [...withSingulars(word), `${word}s`] : [];
    return [
      ...forms.flatMap(masksNear).map((mask) => is('mask', mask)),
      ...forms.flatMap(wordsNear).map((other) => is('title', other)),
    ];
  }

  /** Strictly in the singular or the plural; loosely also as a start, a part or any form. */
  function inTitle(token: Token, isLoose: boolean): string {
    const loosely = (word: string): string[] => [
      starts('title', word),
      is('title', stem(word)),
      ...[word, stem(word)].map((form) => is('form', form)),
      ...inside('title', word),
    ];
    const byWord = (word: string): string =>
      any([
        ...[word, `${word}s`, ...(stem(word) === word ? [] : withSingulars(word))].map((form) =>
          is('title', form),
        ),
        ...(isLoose ? loosely(word) : []),
        ...(misspelt?.has(token) ? near(word) : []),
      ]);
    return any([all(token.words.map(byWord)), byWord(token.joined)]);
  }

  function inCode(word: string, shortest: number): string[] {
    if (word.length < shortest) return [];
    return [starts('code', word), ...(includeHidden ? [starts('hiddenCode', word)] : [])];
  }

  function inDescription(token: Token): string[] {
    const { words, joined } = token;
    if (isUnspaced(joined)) return inside('insideDescription', joined);
    const spellings = [joined, ...(misspelt?.get(token) ?? [])];
    return [words, ...spellings.map((one) => [one])].map((form) =>
      all(form.map((word) => is('description', stem(word)))),
    );
  }

  const prefixes = tokens.map((token) => inTitle(token, true));
  const anywhere = tokens.map((token, at) =>
    any([prefixes[at] as string, ...inCode(token.joined, shortestCode), ...inDescription(token)]),
  );
  const asOne = [starts('title', whole), ...inCode(whole, shortestCode - 1)];
  const matches = any([is('whole', whole), all(anywhere), ...asOne]);
  const inner = [
    all(tokens.map((token) => inTitle(token, false))),
    any([all(prefixes), ...asOne]),
    ...(tokens.length > 1 ? [all([any(prefixes), ...anywhere])] : []),
  ];
  const ranks = [is('whole', whole), ...(whole.length > mostRankedLetters ? [] : inner), matches];
  return {
    matches,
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
