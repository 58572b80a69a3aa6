import { createTestDatabase, type TestDatabase } from '@pannier/testing';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { countRowsRead, fillCatalog, indexCatalog } from '../harness/index.js';
import { asAdmin, startProductService } from './product-service.js';

const PRODUCTS = 20_000;
/** PostgreSQL turns to another plan for a prepared statement after five runs. */
const RUNS = 7;
const COUNTS = 'totalCount facets { count }';
const ASH = 'options: [{ key: "Wood", value: "Ash" }]';
const SIZE = 'options: [{ key: "Size", value: "4" }]';

let database: TestDatabase;

beforeAll(async () => {
  database = await createTestDatabase();
  await (await startProductService({}, database)).close();
  await database.query('alter table product.products set (autovacuum_enabled = false)');
  await fillCatalog(database, PRODUCTS);
  await indexCatalog(database);
});
afterAll(() => database.drop());

it.each([
  ['a deep page', '', 100],
  ['a deep page by title', 'sort: TITLE', 100],
  ['a deep page by price, with hidden products', 'sort: PRICE_DESC, includeHidden: true', 100],
  ['a deep page of a category', 'sort: PRICE_ASC, categoryId: "c3"', 100],
  ['a deep page by title with numbers', 'sort: TITLE, naturalOrder: true, categoryId: "c3"', 100],
  ['a search for a word that all titles have', 'search: "to", sort: NEWEST', 1000],
  ['a search for a rare word', 'search: "toy 1999", sort: TITLE', 1000],
  ['a search in a category', 'search: "1999", categoryId: "c3"', 1500],
  ['a search that finds nothing', 'search: "zebra"', 1000],
  ['the best matches of a common word', 'search: "toys", sort: RELEVANCE', 2000],
  ['the best matches of a misspelt word', 'search: "tpy 1999", sort: RELEVANCE', 5000],
  ['a filter that most meet', 'filter: { available: true, maxPrice: 1.9 }', 1000],
  ['a filter that few meet', 'filter: { available: false }', 2500, COUNTS],
  ['the facets of the whole shop', 'first: 1', 1000, 'facets { count }'],
  ['a rare option among common words', `search: "toy 1999", filter: { ${SIZE} }`, 3000, COUNTS],
  ['a common option that is sold out', `filter: { available: false, ${ASH} }`, 3000, 'totalCount'],
  ['a rare option in a common price range', `filter: { minPrice: 1, ${SIZE} }`, 4000, 'totalCount'],
])('does not scan the table for %s', async (name, filter, mostRows, counts = '') => {
  let after: string | null = null;
  if (name.includes('deep')) after = await findDeepCursor(filter);

  const before = await countRowsRead(database);
  const service = await startProductService({ PANNIER_VALUE_CACHE: '0' }, database);
  const query = `query ($after: String) { products(after: $after, ${filter}) { nodes { title } ${counts} } }`;
  for (let run = 0; run < RUNS; run += 1) await service.data(query, { after }, asAdmin);
  await service.close();

  const rowsForEach = ((await countRowsRead(database)) - before) / RUNS;
  expect(rowsForEach).toBeGreaterThan(20);
  expect(rowsForEach).toBeLessThan(mostRows);
});

async function findDeepCursor(filter: string): Promise<string | null> {
  const service = await startProductService({ PANNIER_VALUE_CACHE: '0' }, database);
  const query = `query ($after: String) {
    products(first: 250, after: $after, ${filter}) { pageInfo { endCursor } } }`;
  let after: string | null = null;
  for (let page = 0; page < 6; page += 1) {
    const data: { products: { pageInfo: { endCursor: string } } } = await service.data(
      query,
      { after },
      asAdmin,
    );
    after = data.products.pageInfo.endCursor;
  }
  await service.close();
  return after;
}
