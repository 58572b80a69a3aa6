import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const installation = new URL('../../peers/', import.meta.url);
const sources = new URL('peers/', import.meta.url);

export const peerPrograms = [
  'hand-written',
  'hive-gateway',
  'default-apollo/cart',
  'default-apollo/gateway',
  'default-apollo/product',
] as const;

export type PeerProgram = (typeof peerPrograms)[number];

/** Where the compiled programs lie: beside the packages that only they import. */
export function peerPath(name: string): string {
  return fileURLToPath(new URL(`dist/${name}`, installation));
}

/** Compiles them, so that they run on plain Node as Pannier does. */
export async function buildPeers(): Promise<void> {
  if (!existsSync(new URL('node_modules', installation))) {
    console.error('Installing the peers…');
    execSync('npm ci --ignore-scripts --no-audit --no-fund --loglevel=error', {
      cwd: installation,
    });
  }
  await build({
    entryPoints: peerPrograms.map((name) => fileURLToPath(new URL(`${name}.ts`, sources))),
    outdir: peerPath(''),
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
}
