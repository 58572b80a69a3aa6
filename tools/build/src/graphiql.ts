import { join } from 'node:path';
import { build } from 'esbuild';
import { root, updateFile } from './workspace.js';

const folder = join(root, 'libs/graphql-server/src/graphiql');

/** Bundles GraphiQL, so that the services serve it from their own files. */
export async function bundleGraphiql(): Promise<void> {
  const { outputFiles } = await build({
    entryPoints: [join(folder, 'browser/main.js')],
    outdir: join(folder, 'generated'),
    bundle: true,
    minify: true,
    format: 'esm',
    legalComments: 'linked',
    define: { 'process.env.NODE_ENV': '"production"' },
    write: false,
  });
  for (const { path, contents } of outputFiles) await updateFile(path, contents);
}
