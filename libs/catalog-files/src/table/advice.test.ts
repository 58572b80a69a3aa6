import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { readCatalog, sample } from '../testing/read-catalog.js';

/** The `--map` flags in each line of a message, as a shell hands them over. */
function flagsIn(message) {
  return message.split('\n').flatMap((line) => {
    const words = line.match(/(?<=--map )"(?:\\.|[^"])*"/g);
    const script = words && `printf '%s\\n' ${words.join(' ')}`;
    return script
      ? [execFileSync('sh', ['-c', script], { encoding: 'utf8' }).trim().split('\n')]
      : [];
  });
}

/** Adds the first or the last flag of each line of each refusal, until the file is read. */
async function follow(file, choice, map = []) {
  for (let tries = 0; tries < 4; tries++) {
    try {
      return { ...(await readCatalog(file, { map, ignoreCurrency: true })), map };
    } catch ({ message }) {
      map = [...map, ...flagsIn(message).map((flags) => flags.at(choice))];
    }
  }
  throw new Error(`The advice leads nowhere: ${map}`);
}

describe('a filled column that may change what is for sale', () => {
  const hidden = { hidden: true };
  const onSale = { skus: [{ price: 300, compareAtPrice: 500 }] };
  const variant = { skus: [{ options: [{ value: 'L' }] }] };

  it.each([
    ['Visibility', 'hidden', hidden],
    ['Show on website', 'no', hidden],
    ['isActive', 'false', hidden],
    ['Enabled', '0', hidden],
    ['Product status', 'draft', hidden],
    ['State', 'archived', hidden],
    ['Discontinued', 'yes', hidden],
    ['Shown', 'no', hidden],
    ['In shop', 'no', hidden],
    ['Sold out', 'yes', hidden],
    ['Special offer', '3', onSale],
    ['Availability', 'out of stock', { skus: [{ stock: 0 }] }],
    ['Discounted price', '3', onSale],
    ['Promo $now', '3', onSale],
    ['Sale', '3', onSale],
    ['Size (")', 'L', variant],
    ['Variant', 'L', variant],
    ['Option1', 'L', variant],
  ])('is refused until it is mapped or ignored: %s', async (header, value, read) => {
    const file = [`Name;Price;"${header.replace('"', '""')}"`, `Kite;5;${value}`];
    await expect(readCatalog(file)).rejects.toThrow('would not be read');
    expect((await follow(file, 0)).products).toMatchObject([read]);
    expect((await follow(file, -1)).products).toMatchObject([
      { hidden: undefined, skus: [{ price: 500, options: [] }] },
    ]);
    expect((await readCatalog([file[0], 'Kite;5;'])).prices).toEqual([500]);
  });

  it('is not one that only sounds so', async () => {
    const others = [
      'Publisher',
      'Wholesale price',
      'Tax status',
      'Sales tax',
      'Olive',
      'Display name',
    ];
    const { unreadColumns } = await readCatalog([`Name,Price,${others}`, 'Kite,5,1,1,1,1,1,1']);
    expect(unreadColumns).toEqual(others);
  });
});

it.each([
  ['Name,Item,Price\nKite,K1,5', { title: 'Kite' }],
  ['Name,Price,Price\nKite,5,6', { skus: [{ price: 500 }] }],
  ['Name,Price EUR,Price GBP\nKite,5,6', { skus: [{ price: 500 }] }],
  ['Name,Price (€),Price (£)\nKite,5,6', { skus: [{ price: 500 }] }],
  ['Name,Price (CAD $),Price (US $)\nKite,6,5', { skus: [{ price: 500 }] }],
  ['Name,Price EUR,USD\nKite,6,5', { skus: [{ price: 500 }] }],
  ['Name,Price,Sale price,On sale\nKite,5,4,No', { skus: [{ price: 500 }] }],
  ['Name,Type,Price,Show\nKite,Simple,5,no', { hidden: true }],
  ['Name,Price,Visible,Active\nKite,5,yes,no', { hidden: true }],
  ['Name,Price,\nKite,5,draft', { hidden: true }],
  ['ID,Name,Regular price,Size\n1,Kite,5,S\n2,Kite,6,L', { skus: [{}, {}] }],
  ['Nome,Preço,Tamanho,Ativo\nPipa,5,S,0\nPipa,6,L,0', { hidden: true, skus: [{}, {}] }],
])('reads %j once its advice is followed', async (file, product) => {
  const { products, map } = await follow(file, 0);
  expect(map).not.toEqual([]);
  expect(products).toMatchObject([product]);
});

it.each([
  ['SKU,Old price,New price\nK,5,6', { price: 600 }],
  ['SKU,Price,New price\nK,5,6', { price: 600 }],
  ['SKU,Stock,New stock\nK,5,6', { stock: 6 }],
])('takes the new value of the update %j once its advice is followed', async (file, update) => {
  expect((await follow(file, 0)).updates).toMatchObject([update]);
});

it('says which of two mapped columns to leave out', async () => {
  expect((await follow('Name,A,B\nKite,5,6', 0, ['A=price', 'B=price'])).prices).toEqual([500]);
});

it('takes the sheet that it asks for in place of an export that it does not read', async () => {
  const { message } = await readCatalog(['name,optionGroups,price', 'Kite,size,5']).catch(
    (error) => error,
  );
  const [, header] = /columns "(.*)"/.exec(message);
  const { products } = await readCatalog([header, 'Kite,5,K-S,1,no,S', 'Kite,6,K-L,2,no,L']);
  expect(products).toMatchObject([
    { hidden: true, skus: [{ stock: 1 }, { options: [{ value: 'L' }] }] },
  ]);
});

it('reads a row as a heading once it ends in the colon that it asks for', async () => {
  const file = 'Name,Price\nKites,\nDelta,5';
  expect((await readCatalog(file)).problems).toMatchObject([
    { reason: expect.stringContaining('colon') },
  ]);
  expect((await readCatalog(file.replace('Kites', 'Kites:'))).products).toMatchObject([
    { categories: ['Kites'] },
  ]);
});

it('reads a stocktaking list with the --update that it asks for', async () => {
  const file = 'Code,Name,Category,Qty\nK,Kite,Wind,5';
  await expect(readCatalog(file)).rejects.toThrow('pass --update');
  expect((await readCatalog(file, { update: true })).updates).toMatchObject([
    { code: 'K', stock: 5 },
  ]);
});

it.each([
  'squarespace.csv',
  'magento.csv',
  'square.csv',
  'etsy.csv',
  'google-feed.tsv',
  'bigcommerce.csv',
])('takes the stock of %s from a column that --map names, as the report says', async (name) => {
  const delimiter = name.endsWith('.tsv') ? '\t' : ',';
  const file = sample(name)
    .trim()
    .split('\n')
    .map((line, row) => `${line}${delimiter}${row ? 400 : 'On shelf'}`);
  const { products } = await readCatalog(file, { map: ['On shelf=stock'] });
  expect(products[0].skus[0].stock).toBe(name === 'etsy.csv' ? 100 : 400);
});

it('reads variations once the column of their parents is named, or with --update', async () => {
  const file = 'Type,SKU,Name,Regular price,Under\nvariable,K,Kite,,\nvariation,K-S,Kite - S,5,K';
  const [{ reason }] = (await readCatalog(file)).problems;
  expect(reason).toMatch(/--map "Header=parent".*--update/);
  expect((await readCatalog(file, { map: ['Under=parent'] })).prices).toEqual([500]);
  expect((await readCatalog(file, { update: true })).updates).toMatchObject([
    { code: 'K-S', price: 500 },
  ]);
});

it('reads an update once its columns are named, and an export without --update', async () => {
  const [file, update] = ['Part,Left\nK,5', true];
  await expect(readCatalog(file, { update })).rejects.toThrow(/codes=sku.*stock=stock/);
  const map = ['Part=sku', 'Left=stock'];
  expect((await readCatalog(file, { update, map })).updates).toMatchObject([
    { code: 'K', stock: 5 },
  ]);
  await expect(readCatalog(sample('square.csv'), { update })).rejects.toThrow(
    'Import it without that',
  );
});
