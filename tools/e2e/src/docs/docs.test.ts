import { readFileSync } from 'node:fs';
import { saveFile } from '@pannier/testing/save-file';
import {
  buildClientSchema,
  getIntrospectionQuery,
  getOperationAST,
  parse,
  validate,
} from 'graphql';
import { afterAll, describe, expect, test } from 'vitest';
import { Shopper } from '../carts/testing/index.js';
import { DEMO_PRODUCT_IDS, runPannier, startShop, testToken } from '../harness/index.js';
import { findDeadLinks, listPages } from './links.js';

const root = new URL('../../../../', import.meta.url);
const pages = listPages(root);
const read = (path) => readFileSync(new URL(path, root), 'utf8');
const blocksOf = (language) =>
  pages.flatMap((path) =>
    Array.from(
      read(path).matchAll(new RegExp(`^ *\`{3}${language}\n(.*?)^ *\`{3}`, 'gms')),
      ([, text]) => ({
        path,
        text: text.trim(),
      }),
    ),
  );

const shop = await startShop({ env: { PANNIER_PRIVATE_WEBHOOKS: '1' } });
afterAll(() => shop.close());

describe('the examples', () => {
  const examples = blocksOf('graphql').map((example) => ({
    ...example,
    ...getOperationAST(parse(example.text)),
  }));
  const guest = new Shopper(shop);
  const toy = { productId: DEMO_PRODUCT_IDS[1] };
  const variables = {
    cartId: () => guest.fill(toy),
    orderId: async () => (await guest.buy(toy)).id,
    url: () => `${shop.url}/health/live`,
  };

  async function run({ text, variableDefinitions }) {
    const values = {};
    for (const { variable } of variableDefinitions) {
      values[variable.name.value] = await variables[variable.name.value]();
    }
    const token = text.startsWith('# as admin') ? await testToken({ admin: true }) : undefined;
    const data = await shop.data(text, values, { token });
    expect(Object.values(data)).not.toContain(null);
    return data;
  }

  test('all work on one demo shop, and no mutation changes the answer to a query', async () => {
    const ask = () => Promise.all(examples.filter((one) => one.operation === 'query').map(run));
    const before = await ask();
    for (const example of examples) if (example.operation === 'mutation') await run(example);
    expect(await ask()).toEqual(before);
  });

  test.each(examples.filter((one) => one.operation === 'subscription'))(
    'a subscription in $path is valid',
    async ({ text }) => {
      const schema = buildClientSchema(await shop.data(getIntrospectionQuery()));
      expect(validate(schema, parse(text))).toEqual([]);
    },
  );
});

test.each(blocksOf('gql').filter(({ text }) => text.includes('@key')))(
  'the subgraph in $path composes',
  async ({ text }) => {
    const schema = `own=${await saveFile(text)}`;
    const composed = await runPannier(['compose', 'own=http://127.0.0.1:1', '--schema', schema]);
    expect(composed).toMatchObject({ code: 0, stderr: '' });
  },
);

test.each(pages)('the links in %s lead somewhere', (path) => {
  expect(findDeadLinks(new URL(path, root))).toEqual([]);
});

test('the README lists every page of the manual', () => {
  const readme = read('README.md');
  expect(pages.filter((path) => path !== 'README.md' && !readme.includes(`(${path})`))).toEqual([]);
});
