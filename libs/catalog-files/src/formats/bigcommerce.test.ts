import { expect, it } from 'vitest';
import { readCatalog, sample } from '../testing/read-catalog.js';

const file = sample('bigcommerce.csv');

it('reads a product with its variants and images, and says that it left categories out', async () => {
  expect(await readCatalog(file)).toMatchObject({
    leftOut: [{ reason: expect.stringContaining('Categories'), rows: [2] }],
    products: [
      {
        title: 'Café Towel',
        categories: undefined,
        images: ['a', 'b', 'moss'].map((name) => `https://example.com/${name}.jpg`),
        skus: [
          {
            options: [
              { key: 'Size', value: 'S' },
              { key: 'Color', value: 'Moss' },
            ],
            ...{
              price: 900,
              compareAtPrice: 1200,
              stock: 3,
              image: 'https://example.com/moss.jpg',
            },
          },
          {
            options: [{ value: 'L' }, { value: 'Ink' }],
            price: 1500,
            compareAtPrice: null,
            stock: 0,
          },
        ],
      },
      { hidden: true, skus: [{ code: 'JUG', price: 2000, compareAtPrice: 2400, stock: null }] },
    ],
  });
});

it('divides a stock that is tracked for the product', async () => {
  const { products } = await readCatalog(file.replace('variant,0', 'product,5'));
  expect(products[0].skus.map(({ stock }) => stock)).toEqual([3, 2]);
});

it('imports no variant of a product whose price is bad', async () => {
  const { prices, problems } = await readCatalog(file.replace('12.00', 'ask'));
  expect({ prices, problems }).toMatchObject({
    prices: [2000],
    problems: [{ row: 2, column: 'Price' }],
  });
});

it('is known by the values of Item when few columns were exported', async () => {
  expect(
    await readCatalog([
      'Item,Name,SKU,Price',
      'Product,Jug,J,5',
      'Variant,,J-1,',
      'Variant,,J-2,6',
    ]),
  ).toMatchObject({
    format: 'bigcommerce',
    prices: [500, 600],
  });
});
