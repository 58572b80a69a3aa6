import type { SchemaVersion } from './schemas.js';

/** A backup's first line, which says what it holds. */
export function formatHeading(versions: readonly SchemaVersion[]): string {
  const parts = versions.map(({ schema, version }) => `${schema} ${version}`);
  return `-- Pannier backup: ${parts.join(', ')}\n`;
}

/** Gives `undefined` for a line that is no such heading. */
export function parseHeading(line: string): SchemaVersion[] | undefined {
  const list = /^-- Pannier backup: (\w+ \d+(?:, \w+ \d+)*)$/.exec(line)?.[1];
  return list?.split(', ').map((part) => {
    const [schema = '', version] = part.split(' ');
    return { schema, version: Number(version) };
  });
}
