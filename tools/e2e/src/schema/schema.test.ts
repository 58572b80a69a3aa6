import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import {
  buildClientSchema,
  buildSchema,
  findBreakingChanges,
  getIntrospectionQuery,
  lexicographicSortSchema,
  parse,
  print,
  printSchema,
  visit,
} from 'graphql';
import { format, resolveConfig } from 'prettier';
import { beforeAll, expect, test } from 'vitest';
import { startShop } from '../harness/index.js';
import { renderApiReference } from './api-reference.js';

// `npm run schema` writes both files anew, unless the change is a breaking one.
const record = fileURLToPath(new URL('public-schema.graphql', import.meta.url));
const reference = fileURLToPath(new URL('../../../../docs/api-reference.md', import.meta.url));

let served;

beforeAll(async () => {
  const shop = await startShop();
  served = buildClientSchema(await shop.data(getIntrospectionQuery()));
  await shop.close();
});

async function expectFile(filepath, text) {
  const formatted = await format(text, { ...(await resolveConfig(filepath)), filepath });
  await expect(formatted, 'Run `npm run schema`.').toMatchFileSnapshot(filepath);
}

/** The schema without its descriptions, which may change freely. */
function printShape(schema) {
  const document = parse(printSchema(lexicographicSortSchema(schema)));
  return print(
    visit(document, { StringValue: (_, key) => (key === 'description' ? null : undefined) }),
  );
}

test('the gateway serves all that is on record, and what it adds is recorded', async () => {
  const recorded = buildSchema(await readFile(record, 'utf8'));

  expect(findBreakingChanges(recorded, served)).toEqual([]);
  await expectFile(record, printShape(served));
});

test('the API reference describes the schema that is served', async () => {
  await expectFile(reference, renderApiReference(served));
});
