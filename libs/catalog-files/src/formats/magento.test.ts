import { expect, it } from 'vitest';
import { readCatalog, sample } from '../testing/read-catalog.js';

const [header, red, blue, cap, ...rest] = sample('magento.csv').trim().split('\n');

it.each([
  ['before', [red, blue, cap]],
  ['around', [red, cap, blue]],
])('finds the SKUs of a configurable product %s it', async (_, rows) => {
  expect(await readCatalog([header, ...rows, ...rest])).toMatchObject({
    leftOut: [
      { reason: expect.stringContaining('store view') },
      { reason: expect.stringContaining('Images') },
    ],
    products: [
      {
        ...{ title: 'Wool Cap', hidden: false, categories: ['Wear > Hats'], images: undefined },
        skus: [
          {
            options: [{ key: 'Colour', value: 'Red' }],
            price: 1500,
            compareAtPrice: 2000,
            stock: 3,
            hidden: false,
          },
          { options: [{ key: 'Colour', value: 'Blue' }], price: 2000, stock: 0 },
        ],
      },
      { title: 'Rope Belt', hidden: true },
    ],
  });
});

it('hides a SKU without its parent, and reports a parent without its SKU', async () => {
  expect((await readCatalog([header, red])).products).toMatchObject([{ hidden: true }]);
  expect((await readCatalog([header, red, cap])).leftOut[0].reason).toContain('the file lacks');
});

it('is known, and hides by a status, with few columns', async () => {
  const file = [
    'sku,product_type,name,price,qty,is_in_stock,status',
    'A,simple,Mug,10,5,0,Disabled',
  ];
  expect((await readCatalog(file)).products).toMatchObject([
    { hidden: true, skus: [{ stock: 0 }] },
  ]);
});

it('reads stock by its settings, and leaves bundles out', async () => {
  const { products, leftOut } = await readCatalog([
    'sku,attribute_set_code,product_type,name,price,categories,qty,is_in_stock,manage_stock,use_config_manage_stock,allow_backorders,use_config_backorders',
    String.raw`A,Default,simple,A,5.000000,"Root/Cups, Mugs\/Jugs,Root",100.0000,1,0,1,1,1`,
    'B,Default,virtual,B,5,,100,0,1,1,0,1',
    'C,Default,simple,C,5,,0,0,0,0,0,1',
    'D,Default,simple,D,5,,0,1,1,1,2,0',
    'E,Default,bundle,E,,,0,1,1,1,0,1',
  ]);
  expect(products[0].categories).toEqual(['Cups, Mugs/Jugs']);
  expect(products.map(({ skus: [sku] }) => [sku.stock, sku.sellsPastZero])).toEqual([
    [100, false],
    [0, false],
    [null, false],
    [0, true],
  ]);
  expect(leftOut).toMatchObject([{ rows: [6] }]);
});
