import { existsSync, readdirSync, readFileSync } from 'node:fs';
import {
  buildClientSchema,
  getIntrospectionQuery,
  getOperationAST,
  parse,
  validate,
} from 'graphql';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startShop, testToken } from '../harness/index.js';

const root = new URL('../../../../', import.meta.url);
const docs = readdirSync(new URL('docs', root)).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...docs.map((name) => `docs/${name}`)].map((path) => ({
  path,
  text: readFileSync(new URL(path, root), 'utf8'),
}));

const examplesOf = ({ text }) =>
  Array.from(text.matchAll(/^ *```graphql\n(.*?)^ *```/gms), ([, example]) => example.trim());

describe.each(pages.filter((page) => examplesOf(page).length > 0))('$path', (page) => {
  let shop;
  let schema;

  // Each page gets a demo shop of its own, in which its examples run from top to bottom.
  beforeAll(async () => {
    shop = await startShop();
    schema = buildClientSchema(await shop.data(getIntrospectionQuery()));
  });
  afterAll(() => shop.close());

  test.each(examplesOf(page))('example %$ works', async (example) => {
    const document = parse(example);
    expect(validate(schema, document)).toEqual([]);

    const { operation, variableDefinitions } = getOperationAST(document);
    if (operation === 'subscription' || variableDefinitions.length > 0) return;

    const token = example.startsWith('# as admin') ? await testToken({ admin: true }) : undefined;
    const { data, errors } = await shop.query(example, undefined, { token });
    expect(errors).toBeUndefined();
    expect(Object.values(data)).not.toContain(null);
  });
});

test.each(pages)('the links in $path lead to files that exist', ({ path, text }) => {
  const prose = text.replaceAll(/^ *```.*?^ *```/gms, '');
  const targets = Array.from(prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, target]) => target);

  expect(targets.filter((target) => !existsSync(new URL(target, new URL(path, root))))).toEqual([]);
});

test('the README lists every page of the manual', () => {
  expect(docs.filter((name) => !pages[0].text.includes(`(docs/${name})`))).toEqual([]);
});
