// Builds dist/. The library is built once, as CommonJS in dist/lib, and `import` and `require`
// each get a thin entry point onto it. A program that uses both has one copy of each class.
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundle } from './bundle.js';
import { compile } from './compile.js';
import { entryPoints } from './entry-points.js';

const project = fileURLToPath(new URL('..', import.meta.url));
const dist = join(project, 'dist');

const compiled = compile(project, join(dist, 'lib'));
const files = new Map([...compiled.files].filter(([path]) => path.endsWith('.d.ts')));
for (const [path, text] of await bundle(compiled.files, join(dist, 'lib'))) files.set(path, text);
for (const [name, text] of Object.entries(entryPoints(compiled.exported)))
  files.set(join(dist, name), text);
files.set(join(dist, 'lib/package.json'), '{ "type": "commonjs", "sideEffects": false }\n');

// Only what differs is touched, so a build does not disturb a program that is reading dist/.
for (const [path, text] of files) {
  if ((await readFile(path, 'utf8').catch(() => undefined)) === text) continue;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text);
}
for (const entry of await readdir(dist, { recursive: true, withFileTypes: true })) {
  const path = join(entry.parentPath, entry.name);
  if (entry.isFile() && !files.has(path)) await rm(path);
}
