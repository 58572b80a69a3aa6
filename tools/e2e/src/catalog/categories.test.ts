import { readFile } from 'node:fs/promises';
import { createTestDatabase } from '@pannier/testing';
import { afterAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { fillCatalog, fixturePath, runPannier } from '../harness/index.js';
import { saveFile } from '@pannier/testing/save-file';
import { asAdmin, asCustomer, startProductService } from './product-service.js';
import { startStatementLog } from './statement-log.js';

const database = await createTestDatabase();
const log = await startStatementLog(database);
const service = await startProductService({ DATABASE_URL: log.url }, database);
afterAll(async () => {
  await service.close();
  await log.close();
  await database.drop();
});
beforeEach(() => database.query('delete from product.products; delete from product.categories'));

const TREE =
  '{ categories { id name label parent { name } ancestors { name } children { name } } }';
const all = async (client = service) => (await client.data(TREE)).categories;
const names = async () => (await all()).map(({ name }) => name);
const named = async (name: string) => (await all()).find((category) => category.name === name);
const rename = (id: string, name: string) =>
  service.data(
    'mutation ($input: CategoryInput!) { saveCategory(input: $input) { id } }',
    { input: { id, name } },
    asAdmin,
  );
const remove = (id: string) =>
  service.data(`mutation { deleteCategory(id: "${id}") }`, {}, asAdmin);
async function create(...wanted: string[]): Promise<string[]> {
  const ids = [];
  for (const name of wanted) ids.push(await service.saveCategory(name));
  return ids;
}

/** A name, its label and the names of its ancestors. */
const NESTINGS: [string, string, string[]][] = [
  ['Toys > Wood > 🧸 50%', '🧸 50%', ['Toys', 'Toys > Wood']],
  ['A >  > B', '> B', ['A']],
  ['C > > D > E', 'E', ['C', 'C > > D']],
  ['<b> > F', 'F', ['<b>']],
  ['> G', '> G', []],
  ['H >', 'H >', []],
  ['I>J', 'I>J', []],
  ['K  > L', 'K  > L', []],
];

async function expectNestings(client: typeof service, others: string[] = []): Promise<void> {
  const categories = await all(client);
  const expected = NESTINGS.flatMap(([name, , above]) => [name, ...above]);
  expect(categories.map(({ name }) => name).sort()).toEqual([...expected, ...others].sort());
  for (const [name, label, above] of NESTINGS) {
    const ancestors = above.map((one) => ({ name: one }));
    const parent = ancestors.at(-1) ?? null;
    expect(categories).toContainEqual(expect.objectContaining({ name, label, parent, ancestors }));
    const children = categories.find((one) => one.name === parent?.name)?.children;
    expect(children).toEqual(parent ? [{ name }] : undefined);
  }
}

describe('missing ancestors', () => {
  it('are made by saveCategory', async () => {
    await create(...NESTINGS.map(([name]) => name));
    await expectNestings(service);
  });

  it('are made for a backup of 0.1.0', async () => {
    const rows = NESTINGS.map(([name], index) => `nested${index}\t${name}\n`).join('');
    const backup = await readFile(fixturePath('0.1.0.sql'), 'utf8');
    const file = await saveFile(backup.replace(/^copy product\.categories .*\n/m, `$&${rows}`));
    const stored = await createTestDatabase();
    onTestFinished(() => stored.drop());
    await runPannier(['restore', file], { env: { DATABASE_URL: stored.url } });
    const others = await stored.query(`select name from product.categories where id !~ '^nested'`);

    const upgraded = await startProductService({ PANNIER_CURRENCY: 'EUR' }, stored);
    onTestFinished(() => upgraded.close());
    await expectNestings(
      upgraded,
      others.map(({ name }) => name),
    );
  });

  it('may still be created, once, after their children', async () => {
    await create('Toys > Wood');
    const { id } = await named('Toys');
    expect(await create('Toys')).toEqual([id]);
    await expect(create('Toys')).rejects.toThrow('another category');
  });
});

describe('renaming', () => {
  it('takes the descendants along, with their ids', async () => {
    const [toys, beech] = await create('Toys', 'Toys > Wood > Beech', 'Toys 2 > Wood');
    await rename(toys, 'Shop > Games');
    expect(await names()).toEqual([
      'Shop',
      'Shop > Games',
      'Shop > Games > Wood',
      'Shop > Games > Wood > Beech',
      'Toys 2',
      'Toys 2 > Wood',
    ]);
    expect((await named('Shop > Games > Wood > Beech')).id).toBe(beech);
  });

  it('works children first', async () => {
    const [toys, wood] = await create('Toys', 'Toys > Wood');
    await rename(wood, 'Games > Wood');
    await rename(toys, 'Games');
    expect(await all()).toMatchObject([
      { id: toys, name: 'Games' },
      { id: wood, name: 'Games > Wood' },
    ]);
  });

  it('moves a category below its own name', async () => {
    const [toys, old] = await create('Toys', 'Toys > Old');
    await rename(toys, 'Toys > Old');
    expect(await all()).toMatchObject([
      { name: 'Toys' },
      { id: toys, name: 'Toys > Old' },
      { id: old, name: 'Toys > Old > Old' },
    ]);
  });

  it('changes nothing when a name would be taken or too long', async () => {
    const [toys] = await create('Toys', 'Toys > Wood', 'Games > Wood', 'Gifts > Tin');
    await service.save({ categoryIds: [(await named('Gifts')).id] });
    const before = await all();
    await expect(rename(toys, 'Games')).rejects.toThrow(/below it the name \\"Games > Wood/);
    await expect(rename(toys, 'Gifts')).rejects.toThrow(/is \\"Gifts\\", which another/);
    await expect(rename(toys, 'x'.repeat(250))).rejects.toThrow('longer than 255');
    expect(await all()).toEqual(before);
  });
});

describe('deleting', () => {
  it('leaves the children as they are, below an empty parent', async () => {
    const [toys, wood] = await create('Toys', 'Toys > Wood');
    const { id } = await service.save({ categoryIds: [toys, wood] });
    await remove(toys);
    expect(
      await service.data(`{
        category(id: "${toys}") { id }
        product(id: "${id}") { categories { id parent { name products { totalCount } } } }
      }`),
    ).toEqual({
      category: null,
      product: {
        categories: [{ id: wood, parent: { name: 'Toys', products: { totalCount: 0 } } }],
      },
    });
  });

  it.each(['slice', 'toReversed'])('all that were listed leaves none (%s)', async (order) => {
    await create('Toys', 'Toys > Wood > Beech', 'Toys > Tin');
    for (const { id } of (await all())[order]()) await remove(id);
    expect(await names()).toEqual([]);
  });
});

it('reads a tree of any size in a fixed number of statements, and children by name', async () => {
  await create('A > Set 10 > x', 'A > Set 2 > x', 'B > Set 1 > x');
  const query = '{ categories { parent { parent { id } } ancestors { id } children { label } } }';
  expect(await log.during(() => service.data(query))).toHaveLength(3);
  expect((await named('A')).children).toEqual([{ name: 'A > Set 2' }, { name: 'A > Set 10' }]);
});

describe('categoryMenu', () => {
  const menu = async (openId?: string) => {
    const query = 'query ($openId: ID) { categoryMenu(openId: $openId) { name } }';
    return (await service.data(query, { openId })).categoryMenu.map(({ name }) => name);
  };

  it('has what shoppers can find something in, and the open one, in the order of the tree', async () => {
    const [hidden, empty, ...categoryIds] = await create(
      'A > Hidden',
      'B > Empty',
      'A > x',
      'A - 2',
    );
    await service.save({ categoryIds });
    await service.save({ categoryIds: [hidden], hidden: true });
    expect(await menu()).toEqual(['A', 'A > x', 'A - 2']);
    expect(await menu(empty)).toEqual(['A', 'A > x', 'A - 2', 'B', 'B > Empty']);
  });

  it('folds a large tree, but for the way to the open one', async () => {
    await service.save({ categoryIds: await create('A > b > c > d', `Z${' > z'.repeat(40)}`) });
    expect(await menu()).toEqual(['A', 'Z']);
    expect(await menu((await named('A > b')).id)).toEqual(['A', 'A > b', 'A > b > c', 'Z']);
  });
});

describe('productByHandle', () => {
  const find = async (handle: string, options?: object) => {
    const query = 'query ($handle: String!) { productByHandle(handle: $handle) { id } }';
    return (await service.data(query, { handle }, options)).productByHandle;
  };

  it('finds the exact handle, and a hidden product for admins only', async () => {
    const { id } = await service.save({ handle: 'чайник-50%' });
    expect(await find('чайник-50%')).toEqual({ id });
    for (const handle of ['Чайник-50%', '', 'a b', 'default/чайник-50%']) {
      expect(await find(handle)).toBeNull();
    }
    await service.save({ id, hidden: true });
    expect(await find('чайник-50%', asAdmin)).toEqual({ id });
    expect(await find('чайник-50%', asCustomer)).toBeNull();
  });

  it('reads many in one statement', async () => {
    await fillCatalog(database, 20);
    const fields = Array.from(
      { length: 20 },
      (_, index) => `p${index}: productByHandle(handle: "toy-${index}") { title }`,
    );
    expect(await log.during(() => service.data(`{ ${fields.join(' ')} }`))).toHaveLength(1);
  });
});
