import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const isSource = import.meta.url.endsWith('.ts');

/** The arguments with which Node runs one of our modules, whether we are built or run as source. */
export function nodeArguments(module: URL): string[] {
  const file = fileURLToPath(module);
  if (!isSource) return [file];
  const loader = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
  return ['--conditions=@pannier/source', '--import', loader, file.replace(/\.js$/, '.ts')];
}
