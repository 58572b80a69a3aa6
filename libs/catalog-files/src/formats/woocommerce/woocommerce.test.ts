import { describe, expect, it } from 'vitest';
import { readCatalog, type Reading, sample } from '../../testing/read-catalog.js';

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
      { options: [{ key: 'Size', value: 'L' }], stock: null, hidden: true },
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

  it('lets the shopper choose where a variation takes any value', async () => {
    const { products } = await readCatalog(sample('woocommerce-any.csv'));
    expect(
      products[0].skus.map(({ options, price }) => `${options.map(({ value }) => value)} ${price}`),
    ).toEqual(['Sand,S 1800', 'Sand,M 1800', 'Ink,S 2000', 'Ink,M 2000']);
  });

  it("divides the stock of such a variation, and not of its parent's twice", async () => {
    const parent = '1,variable,,Kite,1,7,,,,Size,"S, L"';
    for (const [stock, shares] of [
      [5, [3, 2]],
      ['parent', [4, 3]],
    ]) {
      const { products } = await read(parent, `2,variation,,,1,${stock},,10,id:1,Size,`);
      expect(products[0].skus.map(({ stock }) => stock)).toEqual(shares);
    }
  });

  it('keeps variations, with their pictures, in an export without types or attributes', async () => {
    const { products } = await readCatalog([
      'SKU,Name,Regular price,Images,Parent',
      'KITE,Kite,,https://a.test/1.jpg,',
      ',Kite - Red,10,https://a.test/2.jpg,KITE',
      ',Kite - Blue,10,,KITE',
    ]);
    expect(products).toMatchObject([
      {
        skus: [
          { options: [{ value: 'Red' }], image: 'https://a.test/2.jpg' },
          { options: [{ value: 'Blue' }], image: null },
        ],
      },
    ]);
  });

  it('reads "In stock?" as yes or no in an update, and passes over a parent', async () => {
    expect((await readCatalog(['SKU,In stock?', 'A,1', 'B,0'])).updates).toMatchObject([
      { stock: null },
      { stock: 0 },
    ]);
    const { updates } = await readCatalog([
      'Type,SKU,Stock',
      'variable,K,5',
      'variation,K-S,parent',
      'variation,K-L,2',
    ]);
    expect(updates).toMatchObject([{ code: 'K-L', stock: 2 }]);
  });

  describe.each([
    'ID,Type,UGS,Nom,Publié,Description,En stock\u00a0?,Stock,Tarif promo,Tarif régulier,Catégories,Images,Parent,Nom de l’attribut 1,Valeur(s) de l’attribut 1 ',
    'ID,Tipo,SKU,Nome,Publicado,Descrição,Em estoque?,Estoque,Preço promocional,Preço,Categorias,Imagens,Ascendente,Nome do atributo 1,Valores do atributo 1',
    'ID,Tipo,REF,Nome,Publicado,Descrição,Em stock?,Stock,Preço promocional,Preço normal,Categorias,Imagens,Pai,Atributo 1 nome,Atributo 1 valor(es)',
    'ID,Tipo,SKU,Nombre,Publicado,Descripción,¿En inventario?,Inventario,Precio rebajado,Precio normal,Categorías,Imágenes,Superior,Nombre del atributo 1,Valor(es) del atributo 1',
    'ID,Typ,Artikelnummer,Name,Veröffentlicht,Beschreibung,Vorrätig?,Bestand,Angebotspreis,Regulärer Preis,Kategorien,Bilder,Übergeordnetes Produkt,Attribut 2 Name,Attribut 2 Wert(e)',
    "ID,Tipo,COD,Nome,Pubblicato,Descrizione,In stock?,Magazzino,Prezzo in offerta,Prezzo di listino,Categorie,Immagine,Genitore,Nome dell'attributo 1,Valore dell'attributo 1",
    'ID,Type,SKU,Naam,Gepubliceerd,Beschrijving,Op voorraad?,Voorraad,Actieprijs,Reguliere prijs,Categorieën,Afbeeldingen,Hoofd,Naam eigenschap 1,Waarde eigenschap 1',
    'Kimlik,Tür,Stok kodu (SKU),İsim,Yayımlanmış,Açıklama,Stokta?,Stok,İndirimli satış fiyatı,Normal fiyat,Kategoriler,Görseller,Ebeveyn,Nitelik 1 ismi,Nitelik 1 değer(ler)i',
    'ID,Тип,Артикул,Имя,Опубликован,Описание,Наличие,Запасы,Акционная цена,Базовая цена,Категории,Изображения,Родительский,Название атрибута 1,Значения атрибутов 1',
  ])('with the headers %s', (header) => {
    const rows = sample('woocommerce-french.csv').replace(/.*\n/, '');
    const few = (...indexes) => indexes.map((index) => header.split(',')[index]).join();

    it('needs no --map, in capitals either', async () => {
      for (const line of [header, header.toUpperCase()]) {
        expect(await readCatalog([line, rows])).toMatchObject({
          format: 'woocommerce',
          unreadColumns: [],
          products: [
            {
              title: 'Bol en grès',
              description: 'Tourné à la main.',
              categories: ['Table > Bols'],
              images: [],
              skus: [
                {
                  code: 'BOL-P',
                  options: [{ key: 'Taille', value: 'Petit' }],
                  price: 1250,
                  compareAtPrice: 1500,
                  stock: 5,
                },
                { price: 1900 },
              ],
            },
            { title: 'Plat à venir', hidden: true },
          ],
        });
      }
    });

    it('needs none for a few of the columns', async () => {
      expect((await readCatalog([few(3, 9), 'Bol,15'])).prices).toEqual([1500]);
      expect((await readCatalog([few(3, 4, 8, 9), "Bol,'-1,12,15"])).products).toMatchObject([
        { hidden: true, skus: [{ price: 1200 }] },
      ]);
      expect((await readCatalog([few(2, 7), 'BOL,3'])).updates).toMatchObject([
        { code: 'BOL', stock: 3 },
      ]);
      expect((await readCatalog([few(2, 6), 'BOL,1'])).updates).toMatchObject([{ stock: null }]);
    });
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
