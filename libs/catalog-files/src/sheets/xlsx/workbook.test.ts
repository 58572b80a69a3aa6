import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readCatalog } from '../../testing/read-catalog.js';

const STRINGS = '<si><t>title</t></si><si><r><t>Bat &amp; </t></r><r><t>ball</t></r></si>';
const STYLES =
  '<numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts>' +
  '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs>';

const text = (value: string): string => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const number = (value: string, style = 0): string => `<c s="${style}"><v>${value}</v></c>`;
const shared = (index: number): string => `<c t="s"><v>${index}</v></c>`;

const HEADER = shared(0) + text('price') + text('sku') + text('stock');

/** Each tab is given as the cells of its rows. */
function workbook(tabs: Record<string, string[]>, styles = STYLES): Uint8Array {
  const names = Object.keys(tabs);
  const sheets = names.map((name) => `<sheet name="${name}" r:id="${name}"/>`);
  const links = names.map((name) => `<Relationship Id="${name}" Target="${name}.xml"/>`);
  const parts = [
    ['workbook.xml', `<workbook>${sheets.join('')}</workbook>`],
    ['_rels/workbook.xml.rels', `<Relationships>${links.join('')}</Relationships>`],
    ['sharedStrings.xml', `<sst>${STRINGS}</sst>`],
    ['styles.xml', `<styleSheet>${styles}</styleSheet>`],
    ...Object.entries(tabs).map(([name, rows]) => [
      `${name}.xml`,
      `<worksheet><row>${rows.join('</row><row>')}</row></worksheet>`,
    ]),
  ];
  return zipSync(Object.fromEntries(parts.map(([name, xml]) => [`xl/${name}`, strToU8(xml!)])));
}

describe('a workbook', () => {
  it('gives what its cells show', async () => {
    const { products } = await readCatalog(
      workbook({
        Toys: [
          HEADER,
          shared(1) + number('19.989999999999998') + number('7', 2),
          `${text('Kite')}<c><f>2*3</f><v>6</v></c><c r="D3"><v>4</v></c>`,
        ],
      }),
    );
    expect(products).toMatchObject([
      { title: 'Bat & ball', skus: [{ price: 1999, code: '007' }] },
      { title: 'Kite', skus: [{ price: 600, code: '', stock: 4 }] },
    ]);
  });

  it.each([
    ['a price that became a date', number('45424', 1)],
    ['a formula that was never calculated', '<c><f>2*3</f></c>'],
    ['a number with three decimals, which has no thousands', number('1.299')],
  ])('refuses %s', async (_, cell) => {
    const { problems } = await readCatalog(workbook({ Toys: [HEADER, text('Kite') + cell] }));
    expect(problems).toMatchObject([{ row: 2, column: 'price' }]);
  });

  it.each([
    ['#,##0.00\\ [$€-407]', 'EUR'],
    ['_-* #,##0.00\\ "zł"_-;\\-* #,##0.00\\ "zł"_-', 'PLN'],
    ['£#,##0.00', 'GBP'],
    ['[$CHF]\\ 0.00', 'CHF'],
    ['[$-407]0.00\\ _€', 'USD'],
    ['0.00 "each"', 'USD'],
  ])('has its prices in the currency that the format %s shows', async (code, currency) => {
    const styles = STYLES.replace('"000"', () => `'${code}'`);
    const file = workbook({ Toys: [HEADER, text('Kite') + number('4.5', 2)] }, styles);
    expect(await readCatalog(file, { currency })).toMatchObject({ prices: [450], warnings: [] });
    const elsewhere = await readCatalog(file, { currency: 'CAD' }).catch(String);
    expect(/sells in CAD/.test(String(elsewhere))).toBe(currency !== 'USD');
  });

  it('is read from the first tab with products, or from the one named', async () => {
    const file = workbook({
      Notes: [text('Prices for spring')],
      Toys: [HEADER, text('Kite') + number('1')],
      Games: [HEADER, text('Dice') + number('2')],
    });
    expect(await readCatalog(file)).toMatchObject({
      prices: [100],
      leftOut: [{ reason: expect.stringContaining('"Games"') }],
    });
    expect((await readCatalog(file, { sheet: 'games' })).prices).toEqual([200]);
    await expect(readCatalog(file, { sheet: 'Books' })).rejects.toThrow('"Notes", "Toys"');
  });

  it('is refused when it is cut short, or is some other archive', async () => {
    const cut = workbook({ Toys: [HEADER] }).slice(0, 300);
    await expect(readCatalog(cut)).rejects.toThrow('damaged');
    await expect(readCatalog(zipSync({ 'a.csv': strToU8('a') }))).rejects.toThrow('ZIP archive');
  });
});
