import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { publint } from 'publint';
import ts from 'typescript';
import { afterAll, beforeAll, expect, test } from 'vitest';

const project = resolve(import.meta.dirname, '../..');
const modules = resolve(project, '../../node_modules');
let folder, tarball, installed;

async function run(program, args, cwd = folder) {
  const env = { ...process.env, FORCE_COLOR: '0' };
  return (await promisify(execFile)(program, args, { cwd, env })).stdout.trim();
}

/** Writes the files into the project that has installed the package, and compiles them there. */
async function compile(files, options) {
  const paths = Object.keys(files).map((name) => join(folder, name));
  await Promise.all(Object.values(files).map((text, index) => writeFile(paths[index], text)));
  const program = ts.createProgram(paths, {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2022.d.ts', 'lib.webworker.d.ts'],
    types: [],
    ...options,
  });
  program.emit();
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}))).toBe(
    '',
  );
  return program;
}

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'pannier-loader-'));
  const packed = await run('npm', ['pack', '--silent', '--pack-destination', folder], project);
  tarball = join(folder, packed.split('\n').at(-1));
  installed = join(folder, 'node_modules/@pannier/loader');
  await mkdir(installed, { recursive: true });
  await run('tar', ['xf', tarball, '--strip-components=1'], installed);

  for (const name of [
    'dataloader',
    '@opentelemetry/api',
    '@opentelemetry/instrumentation-dataloader',
    '@sinonjs/fake-timers',
  ]) {
    await mkdir(dirname(join(folder, 'node_modules', name)), { recursive: true });
    await symlink(join(modules, name), join(folder, 'node_modules', name));
  }
});
afterAll(() => rm(folder, { recursive: true, force: true }));

test('publint and arethetypeswrong find nothing', async () => {
  expect((await publint({ pkgDir: installed, pack: false, level: 'warning' })).messages).toEqual(
    [],
  );
  const report = await run(join(modules, '.bin/attw'), [tarball, '--no-definitely-typed']);
  expect(report).toContain('No problems found');
});

test('import and require give the same class, as the default and by name', async () => {
  const program = `
    import Loader, { DataLoader } from '@pannier/loader';
    const required = (await import('node:module')).createRequire(import.meta.url)('@pannier/loader');
    console.log(new Set([Loader, DataLoader, required, required.DataLoader]).size);
    console.log(await new required(async (keys) => keys).load('loaded'));`;
  await writeFile(join(folder, 'both.mjs'), program);
  expect(await run('node', ['both.mjs'])).toBe('1\nloaded');
});

test('the core bundles for a browser, and runs without the globals of Node', async () => {
  const contents = `import { DataLoader } from '@pannier/loader';
    new DataLoader(async (keys) => keys.map(() => keys.length)).loadMany([1, 2]).then(report);`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    platform: 'browser',
    write: false,
  });
  const values = await new Promise((report) => {
    runInNewContext(outputFiles[0].text, { setTimeout, report });
  });
  expect(values.join()).toBe('2,2');
});

test('the types follow the values, by import and by require', async () => {
  const checks = await readFile(join(import.meta.dirname, 'fixtures/type-checks.txt'), 'utf8');
  await compile({ 'checks.mts': checks, 'checks.cts': checks });
});

test.each([
  ['CommonJS', 'Node10', 'ES2017'],
  ['Node16', 'Node16', 'ES2022'],
])(
  '`import = require` has the types of npm dataloader, as %s',
  async (kind, resolution, target) => {
    const program = `import DataLoader = require('@pannier/loader');
    const options: DataLoader.Options<number, string> = { cacheMap: new Map() };
    const batchLoad: DataLoader.BatchLoadFn<number, string> = async (ids) => ids.map(String);
    export const loader: DataLoader<number, string> = new DataLoader(batchLoad, options);`;
    await compile(
      { 'required.cts': program },
      {
        module: ts.ModuleKind[kind],
        moduleResolution: ts.ModuleResolutionKind[resolution],
        target: ts.ScriptTarget[target],
        lib: undefined,
        ignoreDeprecations: '6.0',
      },
    );
  },
);

test('a bundle of DataLoader leaves the rest out', async () => {
  const { outputFiles } = await build({
    stdin: { contents: `export { DataLoader } from '@pannier/loader';`, resolveDir: folder },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  expect(outputFiles[0].text).not.toContain('dispatchAllWithCount');
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(12_500);
});

test("it works under OpenTelemetry's patches of npm dataloader", async () => {
  const program = `
    const { DataloaderInstrumentation } = require('@opentelemetry/instrumentation-dataloader');
    new DataloaderInstrumentation();
    const { DataLoader, SharedBatches } = require('@pannier/loader');
    const echo = async (keys) => keys;
    const loaders = [new DataLoader(echo), new SharedBatches(echo).loader(null)];
    const loads = loaders.map((each) => each.clearAll().prime(1, 'one').clear(2).loadMany([1, 2]));
    console.log(require('dataloader').prototype.load.__wrapped, loaders[0] instanceof require('dataloader'));
    Promise.all(loads).then((values) => console.log(values.join()));`;
  await writeFile(join(folder, 'patched.cjs'), program);
  expect(await run('node', ['patched.cjs'])).toBe('true true\none,2,one,2');
});

test('batches leave though the timers were faked before the import, as Jest does', async () => {
  const program = `
    const clock = require('@sinonjs/fake-timers').install();
    const { SharedBatches } = require('@pannier/loader');
    new SharedBatches(async (keys) => keys).loader(null).load('loaded').then((value) => {
      clock.uninstall();
      console.log(value);
    });`;
  await writeFile(join(folder, 'faked.cjs'), program);
  expect(await run('node', ['faked.cjs'])).toBe('loaded');
});

test('it exports all that is on record, and what it adds is recorded', async () => {
  const entries = ['', '/node', '/opentelemetry', '/redis'].map((path) => `@pannier/loader${path}`);
  const imports = entries.map((entry, index) => `export * as entry${index} from '${entry}';`);
  const program = await compile({ 'exports.mts': imports.join('\n') });
  const checker = program.getTypeChecker();
  const exported = program.getSourceFile(join(folder, 'exports.mts')).statements.flatMap((line) => {
    const entry = line.moduleSpecifier;
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(entry));
    return symbols.flatMap((symbol) => namesOf(symbol, checker).map((n) => `${entry.text} ${n}`));
  });

  const record = join(import.meta.dirname, 'fixtures/exports.txt');
  const recorded = (await readFile(record, 'utf8')).split('\n').filter(Boolean);
  expect(recorded.filter((name) => !exported.includes(name))).toEqual([]);
  await expect(`${[...new Set(exported)].sort().join('\n')}\n`).toMatchFileSnapshot(record);
});

/** An export, with the members of its type and of its value. */
function namesOf(symbol, checker) {
  const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const members = [checker.getDeclaredTypeOfSymbol(target), checker.getTypeOfSymbol(target)]
    .flatMap((type) => type.getProperties())
    .filter(({ declarations }) => declarations?.[0]?.getSourceFile().fileName.includes(installed))
    .map(({ name }) => name)
    .filter((name) => /^[a-z]/.test(name));
  return [symbol.name, ...members.map((name) => `${symbol.name}.${name}`)];
}

test("the README's examples compile, and print what they say", async () => {
  const readme = await readFile(join(installed, 'README.md'), 'utf8');
  const examples = Array.from(readme.matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code);
  expect(examples.length).toBeGreaterThan(5);
  await compile(Object.fromEntries(examples.map((code, index) => [`example-${index}.mts`, code])));

  for (const [index, code] of examples.entries()) {
    const promised = Array.from(code.matchAll(/^\/\/ → (.*)$/gm), ([, line]) => line);
    expect(await run('node', [`example-${index}.mjs`]), code).toBe(promised.join('\n'));
  }
});
