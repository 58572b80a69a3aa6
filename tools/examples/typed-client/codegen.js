// Checks src/operations.graphql against the running shop, and writes their types.
// It calls the generator's core, since `@graphql-codegen/cli` needs Node 22.
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { codegen } from '@graphql-codegen/core';
import * as documents from '@graphql-codegen/typed-document-node';
import * as types from '@graphql-codegen/typescript-operations';
import { buildClientSchema, getIntrospectionQuery, parse, printSchema } from 'graphql';

const response = await fetch(`${process.env.SHOP_URL ?? 'http://127.0.0.1:4000'}/graphql`, {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ query: getIntrospectionQuery() }),
});
const schema = buildClientSchema((await response.json()).data);

const filename = 'src/generated/operations.ts';
const output = await codegen({
  filename,
  schema: parse(printSchema(schema)),
  documents: [{ document: parse(await readFile('src/operations.graphql', 'utf8')) }],
  plugins: [{ types: {} }, { documents: {} }],
  pluginMap: { types, documents },
  config: {
    useTypeImports: true,
    scalars: { BigDecimal: { input: 'number | string', output: 'number' }, DateTime: 'string' },
  },
});
await mkdir('src/generated', { recursive: true });
await writeFile(filename, output);
