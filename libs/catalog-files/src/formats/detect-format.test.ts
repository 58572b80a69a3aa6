import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { readCatalog, sample } from '../testing/read-catalog.js';

describe.each([
  ['squarespace', 'squarespace.csv'],
  ['bigcommerce', 'bigcommerce.csv'],
  ['magento', 'magento.csv'],
  ['square', 'square.csv'],
  ['etsy', 'etsy.csv'],
  ['google', 'google-feed.tsv'],
  ['woocommerce', 'woocommerce-french.csv'],
  ['shopify-inventory', 'shopify-inventory.csv'],
])('the format %s', (format, name) => {
  const [header, ...rows] = parse(sample(name), { delimiter: name.endsWith('.tsv') ? '\t' : ',' });

  it.each(['toUpperCase', 'toLowerCase'])(
    'gives the same offers after %s of every cell',
    async (recase) => {
      const offersIn = async (text) => {
        const { products, updates } = await readCatalog(text);
        return [
          ...products.flatMap(({ hidden, skus }) =>
            skus.map((sku) => [
              hidden,
              sku.options.length,
              sku.price,
              sku.compareAtPrice,
              sku.stock,
            ]),
          ),
          ...updates.map(({ stock }) => stock),
        ];
      };
      expect(await offersIn(sample(name)[recase]())).toEqual(await offersIn(sample(name)));
    },
  );

  it.each([
    [';', 'windows-1252', 'toUpperCase'],
    ['\t', 'utf-16', 'toLowerCase'],
    ['|', 'utf-8', 'toUpperCase'],
    [',', 'utf-16', 'toString'],
  ])('holds with %j in %s, after %s', async (delimiter, encoding, recase) => {
    const text = stringify([header.map((cell) => cell[recase]()), ...rows], { delimiter });
    const { products, updates } = await readCatalog(sample(name));
    expect(await readCatalog(iconv.encode(text, encoding))).toMatchObject({
      format,
      products,
      updates,
      problems: [],
    });
  });
});

it.each([
  ['PrestaShop', 'Product ID;Active (0/1);Name *;Price tax excluded'],
  ['PrestaShop', 'Product ID;Name;Reference;Price (tax excl.);Quantity;Status'],
  ['PrestaShop', 'ID;Actif (0/1);Nom*;Catégories (x,y,z...);Prix HT'],
  ['Vendure', 'name    , slug    , optionGroups, optionValues, sku, price, stockOnHand'],
  ['Medusa', 'Product Handle,Product Title,Variant Title,Variant SKU,Price USD,Option 1 Name'],
  ['Magento 1', 'sku,_store,_attribute_set,_type,_root_category,name,price'],
  ['Webflow', 'Variants Collection ID,Product Name,Variant Price,Option1 Name'],
])('names %s, whose export it does not read', async (platform, header) => {
  await expect(readCatalog([header, header.replace(/[^;,]+/g, '1')])).rejects.toThrow(
    `export of ${platform},`,
  );
});

it('keeps the format of an export whose telling columns are ignored', async () => {
  const map = ['Token=ignore', 'Square Online Item Visibility=ignore'];
  expect((await readCatalog(sample('square.csv'), { map })).format).toBe('square');
});

it.each([
  ['Title,Price,Link,Image link', []],
  ['Title,Price,Image link,Category', []],
  ['Title,Price,Tags,Materials,Currency code', []],
  ['Name,Price,Active (0/1)', ['Active (0/1)=ignore']],
  ['Name,Preis,Artikelnummer,Lager', ['Preis=price']],
])('takes %s for a typed sheet', async (header, map) => {
  expect((await readCatalog([header, 'Kite,1,a,b'], { map })).format).toBe('plain');
});
