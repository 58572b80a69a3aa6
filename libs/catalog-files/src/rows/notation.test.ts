import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readCatalog } from '../testing/read-catalog.js';

function priceList(...prices: string[]): string[] {
  return ['title;price', ...prices.map((price, index) => `Toy ${index};${price}`)];
}

describe('prices', () => {
  it.each([
    ['12,5', 1250],
    ['$1,299.00', 129_900],
    ['$1,299', 129_900],
    ['1.299,00 €', 129_900],
    ['1\u202f299,95 kr', 129_995],
    ["CHF 1'299.50", 129_950],
    ['₹1,29,999', 12_999_900],
    ['12,-', 1200],
    ['.5', 50],
    ['１２', 1200],
    ['19.989999999999998', 1999],
  ])('reads %s', async (text, price) => {
    const { prices } = await readCatalog(priceList(text), { ignoreCurrency: true });
    expect(prices).toEqual([price]);
  });

  it.each(['99¢', '10-12', '1,2,3', '12 each', '5k', '1.2345', '10%', '(5)', 'NaN', '0x10'])(
    'refuses %s',
    async (text) => {
      const { problems } = await readCatalog(priceList(text));
      expect(problems).toMatchObject([{ row: 2, column: 'price' }]);
    },
  );

  it('reads what each locale writes', async () => {
    const amounts = fc.sample(fc.integer({ min: 1, max: 1e11 }), { seed: 7, numRuns: 100 });
    for (const locale of ['en-US', 'en-IN', 'de-DE', 'de-CH', 'fr-FR', 'nl-NL', 'pt-BR', 'sv']) {
      const format = new Intl.NumberFormat(locale, { style: 'currency', currency: 'EUR' });
      const file = priceList(...amounts.map((amount) => format.format(amount / 100)));
      expect((await readCatalog(file, { currency: 'EUR' })).prices).toEqual(amounts);
    }
  });
});

describe('a number such as 1,299', () => {
  it.each([[['1,299', '5']], [['1.299']], [['1,299', '1.50', '1,50']]])(
    'is refused among %j, with the option that settles it',
    async (prices) => {
      const { problems } = await readCatalog(priceList(...prices));
      expect(problems).toMatchObject([{ row: 2, reason: expect.stringContaining('--decimal') }]);
    },
  );

  it('is settled by any other row', async () => {
    expect((await readCatalog(priceList('1,299', '4.50'))).prices).toEqual([129_900, 450]);
    expect((await readCatalog(priceList('1.299', '4,50'))).prices).toEqual([129_900, 450]);
  });

  it('is settled by --decimal', async () => {
    const file = priceList('1,290');
    expect((await readCatalog(file, { decimalMark: '.' })).prices).toEqual([129_000]);
    expect((await readCatalog(file, { decimalMark: ',' })).prices).toEqual([129]);
  });

  it('is settled by a currency without decimals', async () => {
    const { prices } = await readCatalog(priceList('1,299', '2.000'), { currency: 'JPY' });
    expect(prices).toEqual([1299, 2000]);
  });

  it('has a decimal point in an export of a shop in dinars', async () => {
    const file = ['Handle,Title,Variant Price', 'kite,Kite,1.250'];
    expect((await readCatalog(file, { currency: 'KWD' })).prices).toEqual([1250]);
  });
});
