import { toWords } from '@pannier/catalog-files';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { openTenant } from '../harness/index.js';
import { asAdmin, type ProductService, startProductService } from './product-service.js';

const coded = (...codes) => ({
  skus: codes.map((code) => ({ code, price: 1, hidden: code.startsWith('OLD') })),
});

const products = {
  'Paint Set': { description: '<p>Paint your own <b>robot</b>, in red &amp; gold. Not a car.</p>' },
  'Robotics Kit': {},
  'Wooden Robot': { description: '<p class="x">It is red.</p>' },
  'Wind-Up Robot': {},
  'Plain T-Shirt': {},
  'Striped Tshirts': {},
  "Men's Socks": {},
  'Mens Boots': {},
  'Battery for BX-2041': coded('BX-20410'),
  Lantern: coded('BX-2041', 'ZK 77/red', 'OLD-551'),
  Torch: coded('BX-2042', 'CX-2041'),
  'Wooden Boat': {},
  'Bed Tray': {},
  'Red Tray': { description: 'Handle with care.' },
  Tray: {},
  ステンレスボトル: { description: '保温と保冷ができる水筒です。' },
  ガラスのボウル: { description: '水と筒。' },
  ケーブルUSB: {},
  ขวดน้ำสแตนเลส: {},
  스테인리스물병: {},
  스테인리스냄비: {},
  الْقَارُورَة: {},
  'Деревянный поезд': {},
  'Organ Pipe': {},
  'Organic Tea Pots': { description: '<b>Water</b>proof ceramic, with lavender.' },
  'Salt & Pepper Puppies': {},
  'Hoodie iPhone15 500ml': {},
  حقيبة: {},
  'Secret Lentern': { hidden: true },
};

let service: ProductService;

beforeAll(async () => {
  service = await startProductService();
  for (const [title, input] of Object.entries(products)) await service.save({ title, ...input });
});
afterAll(() => service.close());

/** Reads pages of two, so that each case also pages. */
async function find(search, list = 'sort: RELEVANCE') {
  const titles = [];
  for (let after = null; ;) {
    const { products: page } = await service.data(
      `query ($search: String, $after: String) {
        products(first: 2, search: $search, after: $after, ${list}) {
          totalCount nodes { title } pageInfo { hasNextPage endCursor } } }`,
      { search, after },
      asAdmin,
    );
    titles.push(...page.nodes.map(({ title }) => title));
    after = page.pageInfo.endCursor;
    if (page.pageInfo.hasNextPage) continue;
    expect(page.totalCount).toBe(titles.length);
    return titles;
  }
}

describe.each([
  [
    'other forms of a word',
    [
      ['robots', ['Wooden Robot', 'Wind-Up Robot', 'Robotics Kit', 'Paint Set']],
      ['t-shirts', ['Plain T-Shirt', 'Striped Tshirts']],
      ['tshirt', ['Plain T-Shirt', 'Striped Tshirts']],
      ['shirts', ['Plain T-Shirt']],
      ['mens socks', ["Men's Socks"]],
      ['men’s boot', ['Mens Boots']],
      ['batteries', ['Battery for BX-2041']],
      ['teapot', ['Organic Tea Pots']],
      ['wooden teapots', []],
      ['t shirt', ['Plain T-Shirt', 'Striped Tshirts']],
      ['iphone 15 ml', ['Hoodie iPhone15 500ml']],
      ['the salt and pepper', ['Salt & Pepper Puppies']],
      ['windup', ['Wind-Up Robot']],
    ],
  ],
  [
    'codes',
    [
      ['bx-2041', ['Lantern', 'Battery for BX-2041']],
      ['BX 2042', ['Torch']],
      ['zk77', ['Lantern']],
      ['torch 2041', ['Torch']],
      ['cx-2042', []],
      ['old-551', []],
    ],
  ],
  [
    'the best first',
    [
      ['robot', ['Wooden Robot', 'Wind-Up Robot', 'Robotics Kit', 'Paint Set']],
      ['red robot', ['Wooden Robot', 'Paint Set']],
      ['organic', ['Organic Tea Pots', 'Organ Pipe']],
      ['tray', ['Tray', 'Bed Tray', 'Red Tray']],
    ],
  ],
  [
    'whole words of a description, and none of its markup',
    [
      ['cars', ['Paint Set']],
      ['waterproof', ['Organic Tea Pots']],
      ['amp', []],
      ['class', []],
    ],
  ],
  [
    'misspelt words, when nothing else matches',
    [
      ...['lantorn', 'lntern', 'antern', 'lanterrn', 'latnern', 'lantorns', 'lentern'].map(
        (search) => [search, ['Lantern']],
      ),
      ['pupy', ['Salt & Pepper Puppies']],
      ['hodies', ['Hoodie iPhone15 500ml']],
      ['lavnder ceramik', ['Organic Tea Pots']],
      ['sovk', ["Men's Socks"]],
      ['поизд', ['Деревянный поезд']],
      ['red trey', ['Red Tray']],
      ['wooden boot', ['Wooden Boat']],
      ['boat', ['Wooden Boat']],
      ['lontorn', []],
      ['bx-2043', []],
    ],
  ],
  [
    'the inside of words in scripts without spaces',
    [
      ['ボトル', ['ステンレスボトル']],
      ['ﾚｽ', ['ステンレスボトル']],
      ['水筒', ['ステンレスボトル']],
      ['ぼとる', ['ステンレスボトル']],
      ['الحقيبة', ['حقيبة']],
      ['usb', ['ケーブルUSB']],
      ['น้ำ', ['ขวดน้ำสแตนเลส']],
      ['물병', ['스테인리스물병']],
      ['테인리스물병', ['스테인리스물병']],
      ['قارورة', ['الْقَارُورَة']],
    ],
  ],
])('finds %s', (_kind, cases) => {
  it.each(cases)('%s', async (search, titles) => expect(await find(search)).toEqual(titles));
});

it('gives the oldest first unless it is asked for relevance', async () => {
  expect(await find('robot', '')).toEqual([
    'Paint Set',
    'Robotics Kit',
    'Wooden Robot',
    'Wind-Up Robot',
  ]);
});

it('shows hidden products and codes to an admin who asks for them', async () => {
  expect(await find('lentern', 'includeHidden: true')).toEqual(['Secret Lentern']);
  expect(await find('old-551', 'includeHidden: true')).toEqual(['Lantern']);
});

it('corrects no word because a filter left nothing', async () => {
  await service.save({ title: 'Dear Coat', skus: [{ price: 500 }] });
  expect(await find('boat', 'filter: { minPrice: 100 }')).toEqual([]);
});

it('follows an edit, and takes the longest texts', async () => {
  const words = Array.from({ length: 60_000 }, (_, index) => `w${index}`).join(' ');
  const { id } = await service.save({ title: 'Quilt', ...coded('QU-1') });
  await service.save({ id, title: '1 '.repeat(249) + 'z', description: words, ...coded('ZE-9') });
  for (const search of ['quilt', 'qu-1']) expect(await find(search)).toEqual([]);
  for (const search of ['ze-9', 'w20000']) expect(await find(search)).toHaveLength(1);
});

it('takes the longest searches, in the shop with the longest handle', async () => {
  const shop = await openTenant(service, 's'.repeat(63));
  const run = (first, count) =>
    Array.from({ length: count }, (_, at) => String.fromCodePoint(first + at));
  const query = `query ($search: String) {
    products(search: $search, sort: RELEVANCE) { totalCount facets { count } } }`;
  for (const search of [
    'abcdefghijklies mnopqrstuvwxies zyxwvutses',
    ...[40, 100, 500].flatMap((count) =>
      [0x4e00, 0xac00].map((first) => run(first, count).join('')),
    ),
    run(0x4e00, 100).join(' '),
    run(0x4e00, 250).join(' '),
  ]) {
    expect((await shop.data(query, { search })).products).toEqual({ totalCount: 0, facets: [] });
  }
});

it('still finds a title by the starts of its words, as 0.1.0 did', async () => {
  const letter = fc.constantFrom(..."abeisÉß1-'. 한글水ボーก้اَـдΣ𠮷");
  const titles = fc.string({ unit: letter, minLength: 1, maxLength: 40, size: 'medium' });
  const property = fc.asyncProperty(titles, fc.nat(20), async (title, length) => {
    const starts = toWords(title).map((word) => [...word].slice(0, length + 1).join(''));
    fc.pre(starts.length > 0);
    const { id } = await service.save({ title });
    const { products: page } = await service.data(
      'query ($search: String) { products(search: $search, sort: NEWEST) { nodes { id } } }',
      { search: starts.toReversed().join(length % 2 ? ' ' : '-') },
    );
    expect(page.nodes[0]).toEqual({ id });
  });
  await fc.assert(property, { seed: 7, numRuns: 40 });
});
