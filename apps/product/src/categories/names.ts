/** One that would close a blank level, as the second in `A >  > B`, is part of a label. */
const separator = /(?<=[^ ])(?<! >) > /g;

/** From the top down: `A` and `A > B` for `A > B > C`. Names alone say how categories nest. */
export function ancestorNamesOf(name: string): string[] {
  return Array.from(name.matchAll(separator), ({ index }) => name.slice(0, index));
}

export function parentNameOf(name: string): string | undefined {
  return ancestorNamesOf(name).at(-1);
}

export function labelOf(name: string): string {
  const parentName = parentNameOf(name);
  return parentName === undefined ? name : name.slice(`${parentName} > `.length).trim();
}
