import { expect, it } from 'vitest';
import { readCatalog, sample } from '../testing/read-catalog.js';

it('reads the rows of one item as a product, and leaves out a variable price', async () => {
  expect(await readCatalog(sample('square.csv'))).toMatchObject({
    leftOut: [{ rows: [5] }],
    products: [
      {
        ...{ title: 'Rye Loaf', hidden: false, categories: ['Bread'] },
        skus: [
          { options: [{ value: 'Half' }], price: 350, stock: 6 },
          { options: [{ value: 'Whole' }], price: 500, compareAtPrice: 600 },
        ],
      },
      { title: 'Staff Lunch', hidden: true, skus: [{ options: [], stock: null }] },
    ],
  });
});

it('sums the locations, and keeps two items of one name apart', async () => {
  const { products } = await readCatalog([
    'Token,Item Name,Variation Name,Price,Archived,Current Quantity Shed,New Quantity Shed,Current Quantity Van,New Quantity Van',
    'T1,Bun,Regular,1,N,2,,3,',
    'T2,Bun,Regular,2,Y,2,10,3,',
  ]);
  expect(products).toMatchObject([
    { hidden: false, skus: [{ stock: 5 }] },
    { hidden: true, skus: [{ stock: 13 }] },
  ]);
});
