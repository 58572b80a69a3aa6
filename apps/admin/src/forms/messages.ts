const NAMES: Record<string, string> = { minSubTotal: 'the lower bound', startTime: 'the start' };

/** The API names arguments, as in `"input.endTime" is not after "startTime".` An owner sees none. */
export function inWords(message: string): string {
  return message
    .replace(/^"(input|tracking)\b[^"]*"/, 'This')
    .replace(
      /"(\w+)"/g,
      (quoted, name: string) => (Object.hasOwn(NAMES, name) && NAMES[name]) || quoted,
    );
}
