import { describe, expect, it } from 'vitest';
import { readCatalog, sample } from '../testing/read-catalog.js';

const OLDER =
  'Handle,Title,Body (HTML),Type,Published,Option1 Name,Option1 Value,Variant SKU,Variant Inventory Tracker,Variant Inventory Qty,Variant Inventory Policy,Variant Price,Variant Compare At Price,Image Src,Variant Image';
const NEWER =
  'URL handle,Title,Description,Type,Published on online store,Option1 name,Option1 value,SKU,Inventory tracker,Inventory quantity,Continue selling when out of stock,Price,Compare-at price,Product image URL,Variant image URL';
const ROWS = [
  "kite,Kite,<p>Flies<script>x()</script></p>,Toys,true,Size,S,'007,shopify,-2,continue,10.00,12.00,https://a.test/1.jpg,",
  "kite,,,,,,L,'007,,9,deny,14.50,,,https://a.test/3.jpg",
  'kite,,,,,,,,,,,,,https://a.test/2.jpg,',
  'top,Top,,,false,Title,Default Title,,shopify,3,deny,2,,,',
];

describe('a Shopify export', () => {
  it.each([
    ['older', OLDER],
    ['newer', NEWER],
  ])('is read with the %s headers', async (_, header) => {
    expect(await readCatalog([header, ...ROWS])).toMatchObject({
      format: 'shopify',
      problems: [],
      products: [
        {
          handle: 'kite',
          description: '<p>Flies</p>',
          categories: ['Toys'],
          images: ['https://a.test/1.jpg', 'https://a.test/2.jpg', 'https://a.test/3.jpg'],
          hidden: false,
          skus: [
            { code: '007', price: 1000, compareAtPrice: 1200, stock: -2, sellsPastZero: true },
            {
              code: '007',
              options: [{ key: 'Size', value: 'L' }],
              stock: null,
              image: 'https://a.test/3.jpg',
            },
          ],
        },
        { handle: 'top', hidden: true, skus: [{ code: '', options: [], stock: 3 }] },
      ],
    });
  });

  it('gathers the rows of a product that a sort has scattered', async () => {
    const { products } = await readCatalog([OLDER, ...[1, 3, 0].map((index) => ROWS[index]!)]);
    expect(products).toMatchObject([{ title: 'Kite', skus: [{}, {}] }, { title: 'Top' }]);
  });

  it('hides drafts and archived products, and publishes a blank status', async () => {
    const { products } = await readCatalog([
      'Handle,Title,Variant Price,Status',
      ...['active', 'Draft', 'archived', ''].map((status, index) => `p${index},P,1,${status}`),
    ]);
    expect(products.map(({ hidden }) => hidden)).toEqual([false, true, true, false]);
  });

  it('does not take a variant without a price for a row with an image', async () => {
    const { problems } = await readCatalog([OLDER, ROWS[0]!, 'kite,,,,,,L']);
    expect(problems).toEqual([{ row: 3, column: 'Variant Price', reason: 'The price is empty.' }]);
  });

  it('does not sell out a shop whose quantities are in another file', async () => {
    const { products, warnings } = await readCatalog([
      'Handle,Title,Variant Inventory Tracker,Variant Price',
      'kite,Kite,shopify,10',
    ]);
    expect(products[0]?.skus[0]?.stock).toBeUndefined();
    expect(warnings).toEqual([expect.stringContaining('no quantities')]);
  });

  it('tells a row of totals from a product called Total', async () => {
    const header = 'Title,URL handle,Option1 name,Option1 value,Price';
    const rows = ['Total,total,Size,41,5', ',total,,42,6', 'Sum,,,,11'];
    expect(await readCatalog([header, ...rows])).toMatchObject({
      prices: [500, 600],
      leftOut: [{ reason: 'Rows of totals', rows: [4] }],
    });
  });
});

describe("Shopify's inventory export", () => {
  const START = 'Handle,Title,Option1 Name,Option1 Value,SKU,HS Code,COO';
  const stocksOf = async (header, ...counts) => {
    const rows = counts.map((cells) => `hat,Hat,Size,L,HAT-L,,,${cells}`);
    const { updates, problems } = await readCatalog([`${START},${header}`, ...rows]);
    return [...updates.map(({ stock }) => stock), ...problems.map(({ column }) => column)];
  };

  it('is summed over its locations', async () => {
    expect(await readCatalog(sample('shopify-inventory.csv'))).toMatchObject({
      format: 'shopify-inventory',
      updates: [{ code: 'HAT-L', stock: 7 }],
    });
    expect(await stocksOf('Shed,Stall,Van', '3,4,not stocked')).toEqual([7]);
  });

  it('gives what is on hand, and a new count before the current one', async () => {
    const header =
      'Location,Committed (not editable),Available (not editable),On hand (current),On hand (new)';
    expect(await stocksOf(header, 'Shed,1,2,3,', 'Stall,0,4,4,10')).toEqual([13]);
  });

  it('changes nothing for a SKU that is not stocked, or that has a bad row', async () => {
    expect(await stocksOf('Location,On hand', 'Shed,not stocked')).toEqual([]);
    expect(await stocksOf('Location,On hand', 'Shed,3', 'Stall,some')).toEqual(['On hand']);
    expect(await stocksOf('Location,On hand', 'Shed,3', 'Shed,3')).toEqual(['Location']);
  });
});
