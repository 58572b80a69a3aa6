import fc from 'fast-check';
import { buildClientSchema, getIntrospectionQuery, type IntrospectionQuery } from 'graphql';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { type ExtendedShop, startExtendedShop } from '../federation/fixtures/extended-shop.js';
import { mergeParts } from './fixtures/merge-parts.js';
import { deferFormats, readParts } from './fixtures/parts.js';
import { randomQuery } from './fixtures/random-query.js';

let shop: ExtendedShop;

beforeAll(async () => {
  shop = await startExtendedShop();
});
afterAll(() => shop.close());

it('gives the plain result in parts, wherever @defer stands, and sends no fetch twice', async () => {
  const schema = buildClientSchema(await shop.data<IntrospectionQuery>(getIntrospectionQuery()));
  const proxies = [shop.product, shop.cart, shop.reviews, shop.members].map(({ proxy }) => proxy);
  let streamCount = 0;

  const property = fc.asyncProperty(
    randomQuery(schema),
    fc.constantFrom(...deferFormats),
    async (query, format) => {
      const plain = await shop.query(query);
      fc.pre(plain.errors?.[0]?.extensions?.code !== 'QUERY_TOO_COMPLEX');
      expect(plain.errors).toBeUndefined();

      shop.resetProxies();
      const parts = await readParts(shop.url, { query, format });
      expect(mergeParts(parts)).toEqual(plain);
      if (parts.length === 1) return;

      streamCount++;
      for (const { requests } of proxies) {
        const bodies = requests.filter(({ method }) => method === 'POST').map(({ body }) => body);
        expect(bodies).toEqual([...new Set(bodies)]);
      }
    },
  );
  await fc.assert(property, { seed: 20_220_824, numRuns: 100 });
  expect(streamCount).toBeGreaterThan(50);
}, 240_000);
