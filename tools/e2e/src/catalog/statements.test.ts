import { createTestDatabase, type TestDatabase } from '@pannier/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { fillCatalog, indexCatalog } from '../harness/index.js';
import { type ProductService, startProductService } from './product-service.js';
import { startStatementLog, type StatementLog } from './statement-log.js';

let database: TestDatabase;
let log: StatementLog;
let service: ProductService;

beforeAll(async () => {
  database = await createTestDatabase();
  log = await startStatementLog(database);
  service = await startProductService(
    { DATABASE_URL: log.url, PANNIER_VALUE_CACHE: '0' },
    database,
  );
  await fillCatalog(database, 300);
  await indexCatalog(database);
});
afterAll(async () => {
  await service.close();
  await log.close();
  await database.drop();
});

function statementsOf(query: string): Promise<string[]> {
  return log.during(() => service.data(query));
}

function idsUpTo(count: number): string[] {
  return Array.from({ length: count }, (_, index) => `p${index + 1}`);
}

function entities(count: number, fields: string): string {
  const representations = idsUpTo(count).map((id) => `{ __typename: "Product", id: "${id}" }`);
  return `{ _entities(representations: [${representations.join()}]) { ... on Product { ${fields} } } }`;
}

describe.each([1, 10, 250])('for %i products', (count) => {
  const related = 'title skus { price available } category { name } categories { name }';

  it('a page with SKUs and categories takes three statements', async () => {
    const query = `{ products(first: ${count}) { nodes { ${related} } } }`;
    expect(await statementsOf(query)).toHaveLength(3);
  });

  it('so do their entities', async () => {
    expect(await statementsOf(entities(count, related))).toHaveLength(3);
  });

  it('a search with its count, and back from SKUs to products, takes six', async () => {
    const query = `{ products(first: ${count}, search: "toy") {
      totalCount nodes { skus { product { title skus { id } } } } } }`;
    expect(await statementsOf(query)).toHaveLength(6);
  });

  it('the REST batch with SKUs takes two', async () => {
    const path = `/products?ids=${idsUpTo(count).join()}&include=title,skus`;
    expect(await log.during(() => service.get(path))).toHaveLength(2);
  });
});

it('reads the pages of all categories in one statement, and their counts in another', async () => {
  const query = '{ categories { products(first: 2) { totalCount nodes { id skus { id } } } } }';
  expect(await statementsOf(query)).toHaveLength(4);

  const { categories } = await service.data<{ categories: unknown[] }>(query);
  expect(categories[3]).toMatchObject({
    products: { totalCount: 30, nodes: [{ id: 'p3' }, { id: 'p13' }] },
  });
});

it('gives categoryId at no extra fetch', async () => {
  expect(await statementsOf('{ products { nodes { categoryId } } }')).toHaveLength(1);
});

it.each([
  ['a product', (field: string) => `{ product(id: "p1") { ${field} } }`],
  ['an entity', (field: string) => entities(1, field)],
  [
    'a page',
    (field: string) =>
      `{ products { edges { node { ...F } } } } fragment F on Product { ${field} }`,
  ],
  ["a SKU's product", (field: string) => `{ product(id: "p1") { skus { product { ${field} } } } }`],
])('reads the description of %s only when it is asked for', async (_name, queryFor) => {
  expect((await statementsOf(queryFor('title'))).join()).not.toContain('description');
  expect((await statementsOf(queryFor('text: description'))).join()).toContain('description');
  expect(JSON.stringify(await service.data(queryFor('description')))).toContain('A toy.');
});

it('shares statements among requests that come at once', async () => {
  const ids = idsUpTo(50);
  const askForAll = async (): Promise<void> => {
    const answers = await Promise.all(
      ids.map((id) => service.data(`{ product(id: "${id}") { id } }`)),
    );
    expect(answers).toEqual(ids.map((id) => ({ product: { id } })));
  };
  // The first round opens the connections, which the server accepts one at a time.
  await askForAll();
  expect((await log.during(askForAll)).length).toBeLessThan(ids.length / 2);
});
