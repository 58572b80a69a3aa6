import { dirname, join } from 'node:path';
import { rollup } from 'rollup';
import { ENTRY_POINTS } from './entry-points.js';

/**
 * Joins the compiled modules into CommonJS files, and gives the text of each by its path. A user's
 * bundler can drop such a file, but no part of one. So what `DataLoader` needs is a file of its own.
 */
export async function bundle(modules, folder) {
  const loader = join(folder, 'loader/data-loader.js');
  const build = await rollup({
    input: ENTRY_POINTS.map((name) => join(folder, `${name}.js`)),
    external: (id) => !id.startsWith('.') && !modules.has(id),
    plugins: [
      {
        name: 'compiled modules',
        resolveId: (id, importer) => (importer ? join(dirname(importer), id) : id),
        load: (id) => modules.get(id),
      },
    ],
  });
  const { output } = await build.generate({
    format: 'cjs',
    exports: 'named',
    generatedCode: { preset: 'es2015', symbols: false },
    manualChunks: { core: [loader] },
    chunkFileNames: '[name].js',
    hoistTransitiveImports: false,
  });
  return output.map(({ fileName, code }) => [join(folder, fileName), code]);
}
