import { readFileSync } from 'node:fs';

import { isSource } from '@pannier/graphql-server/node-arguments';

/** The version of the `pannier` package, whose root lies one folder further up from `dist/`. */
export function readVersion(): string {
  const manifest = new URL(`${isSource ? '' : '../'}../../../package.json`, import.meta.url);
  return (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version;
}
