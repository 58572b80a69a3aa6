import { getCurrency } from '@pannier/money';
import { saveFile } from '@pannier/testing/save-file';
import { describe, expect, it } from 'vitest';
import { outlineFile } from './outline.js';
import { readCatalog, sample } from './testing/read-catalog.js';

const outline = async (content, options = {}) =>
  outlineFile(await saveFile(content), getCurrency('USD'), options);
const IN_DOUBT = Buffer.from('title,price\nK\x81\x8dte \x9d\x90,5\n', 'latin1');

describe('an outline', () => {
  it('has each column with samples, and what it is read as', async () => {
    const { columns, fields } = await outline(['Name,Cost,Notes,,', 'Kite,5,red,x,', 'Top,5,,,'], {
      map: ['Cost=price', 'Notes=ignore'],
    });
    expect(columns).toMatchObject([
      { name: 'Name', samples: ['Kite', 'Top'], field: 'title' },
      { name: 'Cost', samples: ['5'], field: 'price' },
      { name: 'Notes', field: 'ignore' },
      { name: 'column 4', field: null },
    ]);
    expect(fields).toEqual(expect.arrayContaining(['title', 'option', 'ignore']));
  });

  it('names columns of one header by their place, also where the import stops', async () => {
    const file = ['title,price,price', 'Kite,5,6'];
    await expect(readCatalog(file)).rejects.toMatchObject({ columns: [1, 2] });
    const { columns } = await outline(file);
    expect(columns.map(({ name, field }) => `${name}=${field}`)).toEqual([
      'title=title',
      'column 2=price',
      'column 3=price',
    ]);
  });

  it('has the columns of a file whose encoding is in doubt', async () => {
    const { encodings } = await readCatalog(IN_DOUBT).catch((error) => error);
    expect(encodings.length).toBeGreaterThan(1);
    expect((await outline(IN_DOUBT)).columns).toHaveLength(2);
  });

  it("offers the fields of the file's platform, each by a name that a mapping takes", async () => {
    const file = sample('woocommerce-french.csv');
    const { columns, fields } = await outline(file);
    expect(fields).toEqual(expect.arrayContaining(['parent', 'option1Name']));
    for (const field of fields) {
      const mapped = await outline(file, { map: [`${columns.at(-1).name}=${field}`] });
      expect(mapped.columns.at(-1).field).toBe(field);
    }
  });
});

it.each([
  [['Ding,Dong', 'Kite,5'], {}],
  [['title,price,Size', 'Kite,5,L'], {}],
  [['title,price,price', 'Kite,5,6'], {}],
  [['title;price', 'Kite;1,299'], {}],
  [['title;price', 'Kite;1,29'], { decimalMark: '.' }],
  [['title,price', 'Kite,5'], { update: true }],
  [['title,price', 'Kite,5'], { map: ['Cost=price'] }],
  [['title,price', 'Kite,5'], { map: ['price=cost'] }],
  [['title,price', 'Kite,5'], { map: ['price=parent'] }],
  [sample('etsy.csv'), { update: true }],
  [Buffer.from('title,price\nCaf\xe9,5\n', 'latin1'), {}],
  [Buffer.from('title,price\nCaf\xe9,5\n', 'latin1'), { encoding: 'utf-8' }],
  [IN_DOUBT, {}],
])('names flags to the command alone (%#)', async (content, options) => {
  const wordsFor = (audience, property) =>
    readCatalog(content, { ...options, audience }).then(
      ({ problems, warnings }) => JSON.stringify([problems, warnings]),
      (error) => error[property],
    );
  expect(await wordsFor('command', 'message')).toMatch(/--[a-z]/);
  expect(await wordsFor('form', 'formMessage')).toMatch(/^(?!.*--[a-z]).{20}/s);
});
