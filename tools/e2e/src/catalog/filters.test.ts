import { importCatalog, openCatalog } from '@pannier/product/import';
import { saveFile } from '@pannier/testing/save-file';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { asAdmin, codesOf, type ProductService, startProductService } from './product-service.js';

const VALUES = { Size: ['2', '10', 'XL'], Colour: ['Red', 'Blue "Sky"'], Wood: ['Ash'] };
const PAIRS = Object.entries(VALUES).flatMap(([key, all]) => all.map((value) => ({ key, value })));
const CATEGORIES = ['Toys', 'Toys > Wood', 'Toys > Wood > Cars', 'Toys and More'];

const maybe = (arbitrary) => fc.option(arbitrary, { freq: 2, nil: undefined });
const rarely = fc.nat(5).map((number) => number === 0);
const price = fc.integer({ min: 1, max: 9 });

const skus = fc.record({
  options: fc.uniqueArray(fc.constantFrom(...PAIRS), { selector: ({ key }) => key }),
  price,
  stock: fc.constantFrom(null, 0, 0, 3),
  sellsPastZero: rarely,
  hidden: rarely,
});
const products = fc.record({
  title: fc.constantFrom('Drum', 'Drum', 'Drum', 'Kite'),
  hidden: rarely,
  categories: fc.subarray(CATEGORIES),
  skus: fc.uniqueArray(skus, {
    minLength: 1,
    maxLength: 4,
    selector: ({ options }) => String(options.map(({ value }) => value).sort()),
  }),
});
const lists = fc.record({
  search: maybe(fc.constantFrom('drum', 'kites')),
  sort: fc.constantFrom(null, 'RELEVANCE', 'NEWEST'),
  category: maybe(fc.constantFrom(...CATEGORIES)),
  includeChildren: fc.boolean(),
  includeHidden: fc.boolean(),
  filter: fc.record({
    minPrice: maybe(price),
    maxPrice: maybe(price),
    available: maybe(fc.boolean()),
    options: maybe(fc.array(fc.constantFrom(...PAIRS), { maxLength: 3 })),
  }),
});

const LIST = `query ($first: Int, $after: String, $search: String, $sort: ProductSort, $categoryId: ID,
    $includeChildren: Boolean, $includeHidden: Boolean, $filter: ProductFilter, $counts: Boolean! = true) {
  products(first: $first, after: $after, search: $search, sort: $sort, categoryId: $categoryId,
      includeChildren: $includeChildren, includeHidden: $includeHidden, filter: $filter) {
    nodes { id } pageInfo { endCursor }
    ... @include(if: $counts) { totalCount facets { key value count } }
  } }`;

let service: ProductService;
const categoryIds = {};

beforeAll(async () => {
  service = await startProductService();
  for (const name of CATEGORIES) categoryIds[name] = await service.saveCategory(name);
  const save = ({ categories, ...input }) =>
    service.save({ ...input, categoryIds: categories.map((name) => categoryIds[name]) });
  const inputs = fc.sample(products, { seed: 1, numRuns: 90 });
  const ids = [];
  for (const input of inputs.slice(0, 70)) ids.push((await save(input)).id);
  for (const [index, input] of inputs.slice(70).entries()) await save({ ...input, id: ids[index] });
  for (const id of ids.slice(15, 20)) {
    await service.data(`mutation { deleteProduct(id: "${id}") }`, {}, asAdmin);
  }
});
afterAll(() => service.close());

async function readAll() {
  const query = `{ products(first: 250, includeHidden: true) { nodes {
    id title hidden categories { name } skus { price available hidden options { key value } } } } }`;
  return (await service.data(query, {}, asAdmin)).products.nodes;
}

/** The rules as the schema states them, over the products as the API shows them. */
function select(all, { search, category, includeChildren, includeHidden, filter }) {
  const { minPrice = 0, maxPrice = Infinity, available, options = [] } = filter;
  const isIn = ({ name }) =>
    name === category || (includeChildren && name.startsWith(`${category} > `));
  const meets = (sku) =>
    (includeHidden || !sku.hidden) &&
    sku.price >= minPrice &&
    sku.price <= maxPrice &&
    sku.available === (available ?? sku.available) &&
    options.every(({ key }) =>
      options.some((one) =>
        sku.options.some((own) => own.key === key && one.key === key && own.value === one.value),
      ),
    );
  const isFiltered =
    options.length > 0 || (filter.minPrice ?? filter.maxPrice ?? available) != null;
  return all.filter(
    (product) =>
      (includeHidden || !product.hidden) &&
      (!search || search.startsWith(product.title.toLowerCase())) &&
      (!category || product.categories.some(isIn)) &&
      (!isFiltered || product.skus.some(meets)),
  );
}

async function expectList(all, list) {
  const variables = { ...list, categoryId: categoryIds[list.category], category: undefined };
  const read = async (more) =>
    (await service.data(LIST, { ...variables, ...more }, asAdmin)).products;
  const first = await read({ first: 1 });
  const rest = await read({ first: 250, after: first.pageInfo.endCursor, counts: false });

  const ids = select(all, list).map(({ id }) => id);
  expect([...first.nodes, ...rest.nodes].map(({ id }) => id)).toEqual(
    list.sort === 'NEWEST' ? ids.toReversed() : ids,
  );
  expect(first.totalCount).toBe(ids.length);
  const facets = PAIRS.map((pair) => {
    const others = list.filter.options?.filter(({ key }) => key !== pair.key) ?? [];
    const filter = { ...list.filter, options: [...others, pair] };
    return { ...pair, count: select(all, { ...list, filter }).length };
  }).filter(({ count }) => count > 0);
  expect(new Set(first.facets)).toEqual(new Set(facets));
}

it('lists and counts what one SKU of each product meets', async () => {
  const all = await readAll();
  const examples = [false, true].map((includeHidden) => [{ includeHidden, filter: {} }]);
  const property = fc.asyncProperty(lists, (list) => expectList(all, list));
  await fc.assert(property, { seed: 3, numRuns: 80, examples });
});

it('orders facets by key and value, with numbers as numbers', async () => {
  const { facets } = (await service.data(LIST)).products;
  expect(facets.map(({ value }) => value).join()).toBe('Blue "Sky",Red,2,10,XL,Ash');
});

it('follows a change of stock', async () => {
  const {
    id,
    skus: [sku],
  } = await service.save({ skus: [{ price: 77, stock: 1 }] });
  const soldOut = async () =>
    (await service.data(LIST, { filter: { minPrice: 77, available: false } })).products.nodes;
  expect(await soldOut()).toEqual([]);
  await service.data(`mutation { setStock(skuId: "${sku.id}", stock: 0) { id } }`, {}, asAdmin);
  expect(await soldOut()).toEqual([{ id }]);
});

it('follows imports that add, change, drop and hide', async () => {
  const { database, currency } = await openCatalog({
    databaseUrl: service.database.url,
    demo: false,
  });
  const catalog = { database: database.sql, shopId: 'default', currency };
  const header = 'Handle,Title,Option1 Name,Option1 Value,Variant SKU,Variant Price';
  for (const [rows, replace, found] of [
    [
      ['top,Top,Size,2,TOP-1,5', 'top,,,10,TOP-2,6', 'top,,,XL,TOP-3,6'],
      false,
      ['TOP-1', 'TOP-2', 'TOP-3'],
    ],
    [['top,Top,Size,2,TOP-4,5', 'top,,,10,TOP-2,6'], false, ['TOP-2', 'TOP-4']],
    [['top,Top,Colour,Red,TOP-4,5'], true, ['TOP-4']],
  ]) {
    await importCatalog(catalog, await saveFile([header, ...rows]), { replace });
    const all = await readAll();
    for (const includeHidden of [false, true]) await expectList(all, { includeHidden, filter: {} });
    for (const search of ['TOP-1', 'TOP-2', 'TOP-3', 'TOP-4']) {
      const { totalCount } = (await service.data(LIST, { search })).products;
      expect([search, totalCount]).toEqual([search, Number(found.includes(search))]);
    }
  }
  await database.close();
});

it('refuses a price with too many decimals, and too many options', async () => {
  const options = Array.from({ length: 21 }, (_, key) => ({ key: `k${key}`, value: 'v' }));
  for (const filter of [{ minPrice: 1.001 }, { options }]) {
    expect(codesOf(await service.query(LIST, { filter }))).toEqual(['BAD_USER_INPUT']);
  }
});
