import { createTestDatabase } from '@pannier/testing';
import { afterAll, expect, it } from 'vitest';
import { startProductService } from '../catalog/product-service.js';
import { countRowsRead, fillCatalog, indexCatalog } from '../harness/index.js';

/** PostgreSQL turns to another plan for a prepared statement after five runs. */
const RUNS = 7;

const database = await createTestDatabase();
afterAll(() => database.drop());
await (await startProductService({}, database)).close();
await database.query(`
  set search_path = product;
  alter table products set (autovacuum_enabled = false);
  alter table category_listings set (autovacuum_enabled = false);
  insert into shops (shop_id, name, currency)
  select 's' || n, 'Small', 'EUR' from generate_series(0, 1999) n;
  insert into categories (shop_id, id, name)
  select 's' || n / 10, 'own' || n, n from generate_series(0, 19999) n;
  insert into products (shop_id, id, handle, title, category_ids, title_words, price, sku_code)
  select shop_id, id, id, 'Toy', array[id], 'toy ' || repeat(md5(id), 8), 100, '' from categories;
  insert into category_listings
  select id, id, hidden, sequence, title_words, price, shop_id from products;
  analyze`);
await indexCatalog(database, 's1');

/** The rows that each list reads in a shop, for its page and its count. */
async function countEach(handle: string, lists: string[], fields: string): Promise<number[]> {
  const counts = [];
  for (const list of lists) {
    const before = await countRowsRead(database);
    const service = await startProductService({ PANNIER_VALUE_CACHE: '0' }, database);
    const headers = { 'x-pannier-shop': handle };
    for (let run = 0; run < RUNS; run++)
      await service.data(`{ products(${list}) { ${fields} } }`, {}, { headers });
    await service.close();
    counts.push(((await countRowsRead(database)) - before) / RUNS);
  }
  return counts;
}

it('reads no more rows in a small shop once a large one has the same words', async () => {
  const lists = ['sort: TITLE', 'search: "toy"', 'categoryId: "own10"'];
  const count = () => countEach('s1', lists, 'totalCount nodes { title }');
  const alone = await count();
  await fillCatalog(database, 20_000);
  await indexCatalog(database);

  expect(Math.min(...alone)).toBeGreaterThan(0);
  expect(Math.max(...alone)).toBeLessThan(200);
  // The planner looks at the ends of an index now and then.
  for (const [index, rows] of (await count()).entries())
    expect(rows).toBeLessThan(alone[index] + 1);
});

it('reads only its page in a large shop among small ones', async () => {
  const lists = [
    'sort: TITLE',
    'sort: TITLE, naturalOrder: true',
    'sort: NEWEST',
    'sort: PRICE_ASC',
  ].flatMap((sort) => [sort, `${sort}, categoryId: "c3"`]);
  for (const rows of await countEach('default', lists, 'nodes { title }'))
    expect(rows).toBeLessThan(50);
});
