/**
 * The API names arguments by their paths, as in `"input.skus[0].price" is negative.` This puts the
 * field's label in place of the first, and words in place of the others.
 */
export function inWords(message: string, label?: string): string {
  const words = message.replace(
    /"(?:input|tracking)\b[^"]*?(\w*)(?:\[\d+\])?"/g,
    (_path, name: string, place: number) =>
      (place === 0 && label) || name.replace(/[A-Z]/g, ' $&').toLowerCase() || 'this',
  );
  return words.charAt(0).toUpperCase() + words.slice(1);
}
