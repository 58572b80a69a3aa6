import { expect, it } from 'vitest';
import { readCatalog, sample } from '../testing/read-catalog.js';

it('makes a SKU of each combination, and warns that they share a price', async () => {
  const { products, warnings } = await readCatalog(sample('etsy.csv'));
  const skus = ['Moss', 'Rust'].flatMap((colour) =>
    ['Round', 'Square'].map((shape) => ({
      options: [
        { key: 'Primary colour', value: colour },
        { key: 'Shape', value: shape },
      ],
      price: 450,
      stock: 2,
    })),
  );
  expect(products).toMatchObject([
    { title: 'Felt Coaster', images: ['https://example.com/c.jpg'], skus },
    { title: 'Clay Whistle', skus: [{ code: 'WH-1', stock: 2 }] },
  ]);
  expect(warnings).toContainEqual(expect.stringContaining("listing's price"));
});

it('reads French headers and entities, and gives no SKU a code from a list', async () => {
  const file = [
    'TITRE,PRIX,CODE_DEVISE,QUANTITÉ,TYPE VARIATION 1,NOM VARIATION 1,VALEURS VARIATION 1,RÉFÉRENCE',
    'Bol d&#39;argile,9,EUR,3,Mod&egrave;le,,"Haut,Bas","B,H"',
  ];
  const { products } = await readCatalog(file, { currency: 'EUR' });
  expect(products).toMatchObject([
    {
      title: "Bol d'argile",
      skus: [
        { options: [{ key: 'Modèle', value: 'Haut' }], code: undefined, stock: 2 },
        { stock: 1 },
      ],
    },
  ]);
  await expect(readCatalog(file)).rejects.toThrow('"EUR"');
});
