import { fileURLToPath } from 'node:url';

/** A file among those that hold each release's data. */
export function fixturePath(name: string): string {
  return fileURLToPath(new URL(`../upgrades/fixtures/${name}`, import.meta.url));
}
