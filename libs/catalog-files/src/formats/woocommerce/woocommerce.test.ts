import { describe, expect, it } from 'vitest';
import { readCatalog, type Reading } from '../../testing/read-catalog.js';

const HEADER =
  'ID,Type,SKU,Name,Published,Stock,Sale price,Regular price,Parent,Attribute 1 name,Attribute 1 value(s)';

const read = (...rows: string[]): Promise<Reading> => readCatalog([HEADER, ...rows]);

describe('a WooCommerce export', () => {
  it('is read with its escapes, sale prices and nested categories', async () => {
    const { format, products } = await readCatalog([
      '\uFEFFID,Type,Name,Description,In stock?,Backorders allowed?,Sale price,Regular price,Categories,Images',
      String.raw`1,"simple, virtual",'+1 Bat &amp; ball,One\ntwo,0,notify,"7,50",9,"Toys > Wood, Red\, blue","https://a.test/1.jpg, https://a.test/w,2.jpg"`,
    ]);
    expect(format).toBe('woocommerce');
    expect(products).toMatchObject([
      {
        title: '+1 Bat & ball',
        description: 'One<br />\ntwo',
        categories: ['Toys > Wood', 'Red, blue'],
        images: ['https://a.test/1.jpg', 'https://a.test/w,2.jpg'],
        skus: [{ price: 750, compareAtPrice: 900, stock: 0, sellsPastZero: true }],
      },
    ]);
  });

  it('finds a parent by code or by id, in an earlier or a later row', async () => {
    const { products, problems } = await read(
      '2,variation,,,1,4,,10,id:1,Size,S',
      '1,variable,KITE,Kite,1,,,,,Size,"S, L"',
      '3,variation,,,0,,,12,KITE,Size,',
    );
    expect(problems).toEqual([]);
    expect(products).toHaveLength(1);
    expect(products[0]?.skus).toMatchObject([
      { options: [{ key: 'Size', value: 'S' }], stock: 4, hidden: false },
      { options: [], stock: null, hidden: true },
    ]);
  });

  it('refuses a variation whose parent is not in the file', async () => {
    const { problems } = await read('2,variation,,,1,,,10,GONE,Size,S');
    expect(problems).toMatchObject([{ row: 2, column: 'Parent' }]);
  });

  it('hides all that is not published, and takes an empty type for simple', async () => {
    const states = ['1', '0', "'-1", '2'];
    const { products } = await read(...states.map((state, id) => `${id},,,Top,${state},,,2`));
    expect(products.map(({ hidden }) => hidden)).toEqual([false, true, true, true]);
  });

  it('leaves the variations of a draft ready for the day it is published', async () => {
    const { products } = await read("1,variable,,Kite,'-1", "2,variation,,,'-1,,,10,id:1,Size,S");
    expect(products).toMatchObject([{ hidden: true, skus: [{ hidden: false }] }]);
  });

  it('counts what sells nothing, but refuses a published product without a price', async () => {
    const { products, leftOut, problems } = await read(
      '1,grouped,,Set,1',
      '2,external,,Link,1,,,5',
      "3,simple,,Idea,'-1",
      '4,simple,,Top,1',
    );
    expect(products).toEqual([]);
    expect(leftOut.map(({ rows }) => rows)).toEqual([[2], [3], [4]]);
    expect(problems).toMatchObject([{ row: 5, column: 'Regular price' }]);
  });

  it("divides a parent's stock among the variations that share it", async () => {
    const { products } = await read(
      '1,variable,,Kite,1,5',
      '2,variation,,,1,parent,,10,id:1,Size,S',
      '3,variation,,,1,parent,,10,id:1,Size,L',
    );
    expect(products[0]?.skus.map(({ stock }) => stock)).toEqual([3, 2]);
  });

  describe('in another language', () => {
    const file = ['ID,Tyyppi,Nimi,Julkaistu,Hinta', "1,simple,Leija,'-1,10", '2,simple,Hyrrä,1,2'];
    const map = ['Nimi=title', 'Hinta=price'];

    it('is answered with its headers and the use of --map', async () => {
      await expect(readCatalog(file)).rejects.toThrow(/"Nimi".*Leija.*"Hinta".*--map/s);
    });

    it('is told by its types, and warns of columns that still matter', async () => {
      expect(await readCatalog(file, { map })).toMatchObject({
        format: 'woocommerce',
        unreadColumns: ['Julkaistu'],
        warnings: [expect.stringContaining('--map "Header=Published"')],
      });
    });

    it('takes an English header as the name of a field', async () => {
      const { products } = await readCatalog(file, { map: [...map, 'Julkaistu=Published'] });
      expect(products.map(({ hidden }) => hidden)).toEqual([true, false]);
    });
  });
});
