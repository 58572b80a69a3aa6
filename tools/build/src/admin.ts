import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Supergraph } from '@apollo/federation-internals';
import { codegen } from '@graphql-codegen/core';
import * as documents from '@graphql-codegen/typed-document-node';
import * as operations from '@graphql-codegen/typescript-operations';
import { build } from 'esbuild';
import { parse } from 'graphql';
import { listFiles, root, updateFile } from './workspace.js';

const source = join(root, 'apps/admin/src');
const output = join(root, 'apps/gateway/src/generated/admin');

/** Bundles the admin pages for the gateway. An operation that the public API lacks fails the build. */
export async function bundleAdmin(): Promise<void> {
  await generateOperations();
  const { outputFiles } = await build({
    entryPoints: ['main.tsx', 'main.css', 'index.html', 'icon.svg'].map((name) =>
      join(source, name),
    ),
    outdir: output,
    loader: { '.html': 'copy', '.svg': 'copy' },
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome120', 'firefox120', 'safari17'],
    legalComments: 'linked',
    define: { 'process.env.NODE_ENV': '"production"' },
    write: false,
  });
  for (const { path, contents } of outputFiles) await updateFile(path, contents);
}

async function generateOperations(): Promise<void> {
  const files = (await listFiles(source)).filter((path) => path.endsWith('.graphql'));
  const supergraph = await readFile(join(output, '../supergraph.graphql'), 'utf8');
  const filename = join(source, 'generated/operations.ts');
  const code = await codegen({
    filename,
    schema: Supergraph.build(supergraph).apiSchema().toAST(),
    documents: await Promise.all(
      files.map(async (location) => ({
        location,
        document: parse(await readFile(location, 'utf8')),
      })),
    ),
    config: {
      documentMode: 'string',
      useTypeImports: true,
      strictScalars: true,
      scalars: { ID: 'string', BigDecimal: 'number', DateTime: 'string' },
    },
    plugins: [{ operations: {} }, { documents: {} }],
    pluginMap: { operations, documents },
  });
  await updateFile(filename, code);
}
