import { expect, it } from 'vitest';
import { readCatalog } from '../testing/read-catalog.js';

const url = 'https://a.test/s.jpg';

it.each([
  ['a plain sheet', ['Title,Price,Option,Image', `Kite,1,S,${url}`]],
  ['Wix', ['handle,fieldType,name,price,media', 'k,PRODUCT,Kite,1,', `k,VARIANT,,1,${url}`]],
  [
    'Magento',
    [
      'sku,name,price,base_image,configurable_variations',
      'K,Kite,,,"sku=K-S,size=S"',
      `K-S,Kite S,1,${url},`,
    ],
  ],
])("keeps a variant's picture from %s, for the SKU and its product", async (_, file) => {
  expect((await readCatalog(file)).products).toMatchObject([
    { images: [url], skus: [{ image: url }] },
  ]);
});
