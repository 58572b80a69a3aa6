import { describe, expect, it } from 'vitest';
import { readCatalog, sample } from '../testing/read-catalog.js';

const priced = (price) => ['title;price', 'Kite;1', `Hook;${price}`];

describe('a file in another currency', () => {
  it.each([
    [priced('4,50 €'), 'USD', 'EUR'],
    [priced('4 euros'), 'USD', 'EUR'],
    [priced('$4'), 'EUR', 'USD'],
    [priced('£4'), 'USD', 'GBP'],
    [priced('CA$4'), 'USD', 'CAD'],
    [priced('$4 CAD'), 'USD', 'CAD'],
    [priced('US$4'), 'CAD', 'USD'],
    [priced('12 zł'), 'EUR', 'PLN'],
    ['Item,Price,Währung\nHook,4,EUR', 'USD', 'EUR'],
    ['Item,Price,Currency\nHook,4,Pound sterling', 'USD', 'GBP'],
    ['Item,Price,Currency\nHook,4,Swiss francs', 'EUR', 'CHF'],
    ['Item,Price (ALL)\nHook,4', 'EUR', 'ALL'],
    ['Price list (all prices in EUR)\nItem,Price\nHook,4', 'USD', 'EUR'],
    ['Preise in €\nItem,Price\nHook,4', 'USD', 'EUR'],
    [priced('4 kr'), 'EUR', 'CODE'],
    [priced('400円'), 'CNY', 'JPY'],
    ['Item,Price EUR\nHook,4', 'USD', 'EUR'],
    ['Item,Price (€)\nHook,4', 'USD', 'EUR'],
    ['Item,Price,Currency\nHook,4,eur', 'USD', 'EUR'],
    ['Item,Price,Currency\nHook,$4,CAD', 'USD', 'CAD'],
    ['Item,Price,Sale price\nHook,4,€3', 'USD', 'EUR'],
    ['SKU,Price\nH-1,€4', 'USD', 'EUR'],
    [sample('etsy.csv'), 'JPY', '[A-Z]{3}'],
    [sample('google-feed.tsv'), 'KWD', '[A-Z]{3}'],
  ])('is refused: %j in %s', async (file, currency, code) => {
    await expect(readCatalog(file, { currency })).rejects.toThrow(
      new RegExp(
        `sells in ${currency}.*pannier reset .* --currency ${code}\n.*--ignore-currency`,
        's',
      ),
    );
  });

  it.each(['Preis (EUR)', 'Prijs in euro'])('is known by the mapped header %s', async (header) => {
    const read = (currency) =>
      readCatalog([`title,${header}`, 'Hook,4'], { currency, map: [`${header}=price`] });
    await expect(read('USD')).rejects.toThrow('sells in USD');
    expect(await read('EUR')).toMatchObject({ prices: [400], warnings: [] });
  });

  it('is read as it is on request, with a warning', async () => {
    expect(await readCatalog(priced('€2'), { ignoreCurrency: true })).toMatchObject({
      prices: [100, 200],
      warnings: ['Amounts marked "€" were taken as USD, unconverted'],
    });
  });

  it('gets only a warning where that is not plain', async () => {
    const { warnings } = await readCatalog('Item,Price,Currency,Stock\nHook,4,n/a,12 ft');
    expect(warnings).toEqual(['Amounts marked "n/a" were taken as USD, unconverted']);
  });
});

describe("the shop's own currency", () => {
  it.each([
    ['USD', 'US$4|US $4|$4 USD|4 usd|4 dollars|U$S 4'],
    ['CAD', '$4|C$4|CA$4|CAD $4|4 $CA'],
    ['AUD', 'A$4|AU$4'],
    ['MXN', 'Mex$4|MX$4'],
    ['EUR', '4 Euro|4 euros|EUR 4'],
    ['CHF', 'Fr. 4|SFr. 4'],
    ['SEK', '4 kr|4 kr.'],
    ['RUB', '4 руб.|4 р.|4 ₽'],
    ['INR', 'Rs. 4|₹4|₨4'],
    ['TRY', '4 TL|₺4'],
    ['JPY', '4円|￥4'],
    ['CNY', '4元|¥4'],
  ])('%s is known as people write it', async (currency, prices) => {
    for (const price of prices.split('|')) {
      const reading = await readCatalog(priced(price), { currency });
      expect(reading, price).toMatchObject({ problems: [], warnings: [] });
    }
  });

  it.each([
    'Euro Parts: CAD books (£5 off)\nItem,Price\nHook,4',
    'Item,Price (all)\nHook,4',
    'Item,Price,Shelf\nHook,4,TOP',
    'Item,Price,Currency\nHook,4,US Dollar',
    'Item,Price,Currency,Bought in\nHook,4,USD,EUR',
    'TOP SELLERS: free shipping over £50\nItem,Price\nHook,4',
    'Prices in EUR and USD\nItem,Price EUR,Price USD\nHook,3,4',
    'Prices in EUR and USD\nItem,Price\nHook,$4',
  ])('is not doubted in %j', async (file) => {
    expect(await readCatalog(file)).toMatchObject({ prices: [400], warnings: [] });
  });

  it('is known as Intl writes it at home', async () => {
    const locales = {
      BGN: 'bg', BRL: 'pt-BR', CZK: 'cs', DKK: 'da', HKD: 'zh-HK', HUF: 'hu', IDR: 'id', KRW: 'ko',
      MYR: 'ms', NOK: 'nb', NZD: 'en-NZ', PLN: 'pl', RON: 'ro', SGD: 'en-SG', THB: 'th',
      TWD: 'zh-TW', UAH: 'uk', VND: 'vi', ZAR: 'en-ZA',
    }; // prettier-ignore
    for (const [currency, locale] of Object.entries(locales)) {
      const price = new Intl.NumberFormat(locale, { style: 'currency', currency }).format(4);
      const reading = await readCatalog(priced(price), { currency });
      expect(reading, price).toMatchObject({ problems: [], warnings: [] });
    }
  });
});
