import { expect, it } from 'vitest';
import { readCatalog, sample } from '../testing/read-catalog.js';

it('splits the addresses of pictures whatever the case of their scheme', async () => {
  const text = sample('squarespace.csv').toString().replaceAll('https://', 'HTTPS://');
  expect((await readCatalog(text)).products[0].images).toHaveLength(2);
});

it('reads a row without a product id as another SKU, and a sale price only when it is on', async () => {
  expect((await readCatalog(sample('squarespace.csv'))).products).toMatchObject([
    {
      title: 'Linen Apron',
      hidden: false,
      categories: ['kitchen > aprons'],
      images: ['https://example.com/a.jpg', 'https://example.com/b.jpg'],
      skus: [
        { options: [{ key: 'Size', value: 'S' }], price: 3000, compareAtPrice: null, stock: null },
        { options: [{ key: 'Size', value: 'L' }], price: 2700, compareAtPrice: 3400, stock: 4 },
      ],
    },
    { title: 'Oak Spoon', hidden: true, skus: [{ price: 900 }] },
  ]);
});

it('tells products by their titles in a file without ids', async () => {
  const { products } = await readCatalog(sample('squarespace.csv').replace(/^p\d/gm, ''));
  expect(products).toMatchObject([{ skus: [{}, {}] }, { title: 'Oak Spoon' }]);
});
