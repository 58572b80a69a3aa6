/** Numbers are never corrected. */
export function isSpellable(word: string): boolean {
  return /^[\p{L}\p{M}]{3,30}$/u.test(word);
}

/** What is stored of a word, so that a misspelling finds it: `_at`, `c_t` and `ca_` for `cat`. */
export function masksOf(word: string): string[] {
  return edit(word, (before, [, ...after]) => [...before, '_', ...after]);
}

/** The masks of all words from which this one differs by a wrong or a missing letter. */
export function masksNear(word: string): string[] {
  const gaps = edit(word, (before, rest) => [...before, '_', ...rest]);
  return [...masksOf(word), ...gaps, `${word}_`];
}

/** The words from which this one differs by an extra letter, or by two that changed places. */
export function wordsNear(word: string): string[] {
  return [
    ...edit(word, (before, [, ...after]) => [...before, ...after]),
    ...edit(word, (before, [one, other, ...after]) => [...before, other, one, ...after]),
  ].filter(isSpellable);
}

/** All of those, spelt out in English letters. Descriptions have too many words to store masks. */
export function spellingsNear(word: string): string[] {
  if (!/^[a-z]{4,15}$/.test(word)) return [];
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  const filled = masksNear(word).flatMap((mask) => letters.map((one) => mask.replace('_', one)));
  return [...filled, ...wordsNear(word)];
}

/** Changes the word at each of its letters in turn. */
function edit(word: string, change: (before: string[], rest: string[]) => unknown[]): string[] {
  const letters = isSpellable(word) ? [...word] : [];
  return letters.map((_, at) => change(letters.slice(0, at), letters.slice(at)).join(''));
}
