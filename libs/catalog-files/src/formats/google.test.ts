import { expect, it } from 'vitest';
import { readCatalog, sample } from '../testing/read-catalog.js';

it('makes options of the attributes that differ, and reads no column outside the specification', async () => {
  expect(await readCatalog(sample('google-feed.tsv'))).toMatchObject({
    unreadColumns: ['link', 'quantity'],
    products: [
      {
        title: 'Trail Sock',
        categories: ['Wear > Socks'],
        skus: [
          {
            code: 'SK-S',
            options: [{ key: 'Size', value: 'S' }],
            price: 900,
            compareAtPrice: 1200,
            stock: null,
          },
          { code: 'SK-M', options: [{ key: 'Size', value: 'M' }], price: 1200, stock: 0 },
        ],
      },
    ],
  });
});

it('tells SKUs by their titles where no attribute does, and keeps their pictures', async () => {
  const { products } = await readCatalog([
    'g:id,g:item_group_id,g:title,g:image_link,g:price,g:availability',
    '1,T,Green Tea - Tin,https://a.test/1.jpg,5 USD,in stock',
    '2,T,Green Bag Tea,https://a.test/2.jpg,4 USD,preorder',
  ]);
  expect(products).toMatchObject([
    {
      title: 'Green Tea',
      skus: [
        { options: [{ value: 'Tin' }] },
        { options: [{ value: 'Bag' }], image: 'https://a.test/2.jpg' },
      ],
    },
  ]);
});

it("reads the count and the status of Meta's feed, below its line of comments", async () => {
  const { products } = await readCatalog([
    '# Required | An id,# Required | A title',
    'id,title,price,availability,quantity_to_sell_on_facebook,status',
    '1,Tea,5 USD,in stock,7,archived',
  ]);
  expect(products).toMatchObject([{ hidden: true, skus: [{ stock: 7, hidden: false }] }]);
});
