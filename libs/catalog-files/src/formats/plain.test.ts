import { describe, expect, it } from 'vitest';
import { readCatalog, sample } from '../testing/read-catalog.js';

describe('a plain sheet', () => {
  it('is read by everyday headers', async () => {
    const { format, products } = await readCatalog([
      'Product name,Price (USD),SKU,Qty,Category,Description,Photo',
      'Kite,12.5,007,3,"Wind, water",For ages <8,https://a.test/1.jpg',
    ]);
    expect(format).toBe('plain');
    expect(products).toMatchObject([
      {
        title: 'Kite',
        categories: ['Wind, water'],
        description: 'For ages &lt;8',
        images: ['https://a.test/1.jpg'],
        skus: [{ code: '007', price: 1250, stock: 3 }],
      },
    ]);
  });

  it('reports every bad cell with its row, its column and a reason', async () => {
    const { problems, prices } = await readCatalog([
      'Title,Price,Stock',
      'Kite,cheap,1.5',
      '',
      ',4,1',
      'Top,-1',
      '#REF!,1',
      'Ball,3',
    ]);
    expect(prices).toEqual([300]);
    expect(problems).toEqual([
      { row: 2, column: 'Price', reason: '"cheap" is not a number.' },
      { row: 2, column: 'Stock', reason: '"1.5" is not a whole number.' },
      { row: 4, column: 'Title', reason: 'The title is empty.' },
      { row: 5, column: 'Price', reason: '"-1" is below zero.' },
      { row: 6, column: 'Title', reason: `"#REF!" is a spreadsheet's error, not a value.` },
    ]);
  });

  it('counts totals, repeated headers and unusable images as left out', async () => {
    const { prices, leftOut } = await readCatalog([
      'title,price,image',
      'Kite,1,javascript:run()',
      'title,price,image',
      'Total,1',
    ]);
    expect(prices).toEqual([100]);
    expect(leftOut.flatMap(({ rows }) => rows).sort()).toEqual([2, 3, 4]);
  });

  it('gives nothing away for a sale price of zero', async () => {
    const { problems, prices } = await readCatalog(['title,price,sale price', 'A,5,0', 'B,5,4']);
    expect(problems).toMatchObject([{ row: 2, column: 'sale price' }]);
    expect(prices).toEqual([400]);
  });

  it('lists unknown headers, and not the title above them', async () => {
    const file = ['Preise, Stand Mai', 'Artikel;Preis', 'Drachen;5,50'];
    await expect(readCatalog(file)).rejects.toThrow(/row 2 .*"Artikel".*"Preis"/s);
  });

  it('refuses a row that repeats the title and the code of another', async () => {
    const { problems } = await readCatalog(['title,price,sku', 'Kite,1,K', 'Top,2,K', 'Kite,3,K']);
    expect(problems).toMatchObject([{ row: 4, column: 'sku' }]);
  });
});

describe('a typed sheet', () => {
  const categoriesOf = async (file) => {
    const { products, problems } = await readCatalog(file);
    return [
      ...products.map(({ categories }) => categories?.join()),
      ...problems.map(({ row }) => row),
    ];
  };

  it('has its titles under a blank header, and its categories in headings', async () => {
    expect((await readCatalog(sample('sheet-sections.csv'))).products).toMatchObject([
      { title: 'Fig Candle', categories: ['CANDLES'], skus: [{ code: 'C-1', price: 1400 }] },
      { title: 'Pine Candle', categories: ['CANDLES'] },
      { title: 'Oat Soap', categories: ['SOAPS'] },
    ]);
    for (const file of [',Price\nKite,4', ',,Price\nK-1,Kite,4']) {
      expect((await readCatalog(file)).products).toMatchObject([{ title: 'Kite' }]);
    }
  });

  it.each([
    ['alike', 'Name,Price\nKites,\nBox,1\nTops,\nTin,2\nOak,2', ['Kites', 'Tops', 'Tops']],
    [
      'decorated',
      'Name,Price\nBall,1\n-- Kites --\nBox,1\nTops:\nTin,2',
      [undefined, 'Kites', 'Tops'],
    ],
    ['over the codes', 'Code,Name,Price\nKites,,\nK-1,Box,1\nMUG-RED,,', ['Kites', 4, 4]],
    ['beside categories', 'Name,Price,Category\nKITES,,\nBox,1,\nLine,1,Parts', ['KITES', 'Parts']],
  ])('may have headings that are %s', async (_, file, expected) => {
    expect(await categoriesOf(file)).toEqual(expected);
  });

  it.each([
    ['Name,Price\nKite,\nTop,2', [undefined, 2]],
    ['Name,Price\nKite,\nTop,2\nBall,\nTin,2', [undefined, undefined, 2, 4]],
    ['Name,Price\nTop,2\nKite,\nTin,2\nBall,\nCar,2', [undefined, undefined, undefined, 3, 5]],
    ['Name,Price\nTOP,2\nKITE,\nTIN,2', [undefined, undefined, 3]],
    ['Name,Price\nKITES,\nBox,\nDelta,2', ['KITES', 3]],
  ])('has no heading in a product that lacks its price: %j', async (file, expected) => {
    expect(await categoriesOf(file)).toEqual(expected);
  });

  it.each([
    ['Item,Price EUR,Price USD', 'USD', [], 440],
    ['Item,Price EUR,Price USD', 'EUR', [], 400],
    ['Item,Price EUR,Price USD', 'USD', ['Price USD=price'], 440],
    ['Item,Price EUR,Price USD', 'USD', ['price eur=price'], 400],
    ['Item,Price (€),Price ($)', 'USD', [], 440],
    ['Item,EUR price,Retail price in USD', 'USD', [], 440],
    ['Item,Price,Price USD', 'USD', [], 440],
  ])('gives the price of %s in a %s shop, with %j', async (header, currency, map, price) => {
    expect(
      (await readCatalog([header, 'Hook,4.00,4.40'], { currency, map, ignoreCurrency: true }))
        .prices,
    ).toEqual([price]);
  });

  it('never takes the sale price from another currency than the price', async () => {
    const header = 'Item,Price USD,Price EUR,Sale price EUR';
    await expect(readCatalog([header, 'Hook,5,4,3'])).rejects.toThrow('"Sale price EUR"');
    expect((await readCatalog([`${header},Sale price USD`, 'Hook,5,4,3,'])).prices).toEqual([500]);
  });

  it('is not taken for WooCommerce for the word Downloadable', async () => {
    expect(await readCatalog(sample('sheet-downloadable.csv'))).toMatchObject({
      format: 'plain',
      products: [{ hidden: false }, { hidden: true }],
    });
  });
});

describe('--map', () => {
  const file = ['Name,Item,Price,Size', 'Kite,K1,10,S', 'Kite,K2,12,L'];

  it('is asked for when two columns could be one field', async () => {
    await expect(readCatalog(file)).rejects.toThrow('--map "Name=title"');
  });

  it('can make the rows of one title a product with options', async () => {
    const { products } = await readCatalog(file, { map: ['item=sku', 'Size=option'] });
    expect(products).toMatchObject([
      { skus: [{ code: 'K1', options: [{ key: 'Size', value: 'S' }] }, { code: 'K2' }] },
    ]);
  });

  it('can ignore a column', async () => {
    const { unreadColumns } = await readCatalog(file, { map: ['Item=ignore', 'Size=ignore'] });
    expect(unreadColumns).toEqual([]);
  });

  it.each([
    ['Item', 'should have the form'],
    ['Item=colour', 'names no known field'],
    ['Cost=price', 'names the column "Cost"'],
    ['Item=surcharge', 'a plain sheet does not have'],
  ])('refuses %s', async (mapping, message) => {
    await expect(readCatalog(file, { map: [mapping] })).rejects.toThrow(message);
  });
});
