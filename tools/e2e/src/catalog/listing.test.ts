import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { asAdmin, codesOf, type ProductService, startProductService } from './product-service.js';

interface Page {
  totalCount: number;
  edges: { cursor: string; node: { title: string } }[];
  pageInfo: Record<'hasNextPage' | 'hasPreviousPage', boolean> &
    Record<'startCursor' | 'endCursor', string | null>;
}

const PAGE = `query ($first: Int, $after: String, $categoryId: ID, $search: String,
    $sort: ProductSort, $naturalOrder: Boolean, $includeHidden: Boolean) {
  products(first: $first, after: $after, categoryId: $categoryId, search: $search,
      sort: $sort, naturalOrder: $naturalOrder, includeHidden: $includeHidden) {
    totalCount edges { cursor node { title } }
    pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
  } }`;

/** Long enough that a search for a small page goes through the index, and full of ties. */
const toys = Array.from({ length: 130 }, (_, index) => ({
  title: `${['Éclair', 'apple', 'Zebra', 'Drum'][index % 4]} ${index % 43 === 7 ? 'rare' : 'toy'} ${1000 - index}`,
  price: (index * 7) % 5,
  hidden: index % 10 === 3,
  isInCategory: index % 3 !== 1,
}));
type Toy = (typeof toys)[number];

let service: ProductService;
let categoryId: string;

beforeAll(async () => {
  service = await startProductService();
  categoryId = await service.saveCategory('Some');
  for (const { title, price, hidden, isInCategory } of toys) {
    const categoryIds = isInCategory ? [categoryId] : [];
    await service.save({ title, hidden, categoryIds, skus: [{ price }] });
  }
});
afterAll(() => service.close());

async function readPage(variables: Record<string, unknown>): Promise<Page> {
  return (await service.data<{ products: Page }>(PAGE, variables, asAdmin)).products;
}

function titlesOf({ edges }: Page): string[] {
  return edges.map(({ node }) => node.title);
}

async function expectList(variables: Record<string, unknown>, expected: Toy[]): Promise<void> {
  const titles: string[] = [];
  for (let after: string | null = null, hasMore = true; hasMore;) {
    const page = await readPage({ ...variables, after });
    expect(page.totalCount).toBe(expected.length);
    expect(page.pageInfo.hasPreviousPage).toBe(after !== null);
    titles.push(...titlesOf(page));
    ({ endCursor: after, hasNextPage: hasMore } = page.pageInfo);
  }
  expect(titles).toEqual(expected.map(({ title }) => title));
}

const natural = new Intl.Collator('en', { numeric: true });
const byPrice = toys.toSorted((left, right) => left.price - right.price);

describe.each([
  [null, toys],
  ['NEWEST', toys.toReversed()],
  ['TITLE', toys.toSorted((left, right) => left.title.localeCompare(right.title, 'en'))],
  ['TITLE', toys.toSorted((left, right) => natural.compare(left.title, right.title)), true],
  ['RELEVANCE', toys],
  ['PRICE_ASC', byPrice],
  ['PRICE_DESC', byPrice.toReversed()],
])('sorted by %s', (sort, sorted, naturalOrder = false) => {
  it.each([
    [undefined, 40],
    ['toy', 40],
    ['rare', 1],
  ])('pages through every match of %s once', async (search, first) => {
    for (const includeHidden of [false, true]) {
      const variables = { sort, naturalOrder, search, first, includeHidden };
      const matches = sorted.filter(
        (toy) => toy.title.includes(search ?? '') && (includeHidden || !toy.hidden),
      );
      await expectList(variables, matches);
      await expectList(
        { ...variables, categoryId },
        matches.filter((toy) => toy.isInCategory),
      );
    }
  });
});

describe('a search', () => {
  beforeAll(() => service.save({ title: 'Crème Brûlée Straßen-Set 100%', hidden: true }));

  it.each([
    ['CREME', 1],
    ['brûl', 1],
    ['set  crè', 1],
    ['strassen', 1],
    ["set' & !(creme:*", 1],
    ['ulee', 0],
    ['creme zebra', 0],
    ['%', 0],
    ['\\', 0],
    ['한'.repeat(500), 0],
  ])('for %s finds %i', async (search, count) => {
    const page = await readPage({ search, includeHidden: true });
    expect([page.edges.length, page.totalCount]).toEqual([count, count]);
  });

  it('filters nothing when it is blank', async () => {
    expect(await readPage({ search: ' ' })).toEqual(await readPage({}));
  });
});

it('gives 20 by default, and an empty page for none or for an unknown category', async () => {
  expect((await readPage({})).edges).toHaveLength(20);
  expect(await readPage({ first: 0 })).toMatchObject({
    edges: [],
    pageInfo: { hasNextPage: true, startCursor: null, endCursor: null },
  });
  expect(await readPage({ categoryId: 'unknown' })).toMatchObject({ edges: [], totalCount: 0 });
});

it('goes on from the cursor of a product that has gone', async () => {
  const { id } = await service.save({ title: 'Brief' });
  const page = await readPage({ sort: 'NEWEST', first: 3 });
  await service.data(`mutation { deleteProduct(id: "${id}") }`, {}, asAdmin);
  const rest = await readPage({ sort: 'NEWEST', first: 2, after: page.edges[0]?.cursor });
  expect(titlesOf(rest)).toEqual(titlesOf(page).slice(1));
});

it('refuses a bad size, a forged cursor and a cursor of another sort', async () => {
  const cursor = (await readPage({ sort: 'PRICE_ASC' })).pageInfo.endCursor ?? '';
  for (const variables of [
    { first: -1 },
    { first: 251 },
    { search: 'x'.repeat(501) },
    { after: 'forged' },
    { after: Buffer.from('[1,2]').toString('base64url') },
    { after: cursor.slice(0, -2), sort: 'PRICE_ASC' },
    { after: cursor, sort: 'PRICE_DESC' },
  ]) {
    expect(codesOf(await service.query(PAGE, variables))).toEqual(['BAD_USER_INPUT']);
  }
});
