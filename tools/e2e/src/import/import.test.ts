import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { eventually } from '@pannier/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { DEMO_PRODUCT_IDS, runPannier, type Shop, startShop } from '../harness/index.js';

type Outcome = Awaited<ReturnType<typeof runPannier>>;

const HEADER =
  'Handle,Title,Variant Inventory Tracker,Variant Inventory Qty,Variant Inventory Policy,Variant Price';

let folder: string;
let shop: Shop;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'pannier-import-'));
  shop = await startShop();
});

afterAll(async () => {
  await shop.close();
  await rm(folder, { recursive: true });
});

async function importLines(lines: string[], ...flags: string[]): Promise<Outcome> {
  await writeFile(join(folder, 'products.csv'), lines.join('\n'));
  return runPannier(['import', 'products.csv', ...flags], { env: shop.env, cwd: folder });
}

async function search(text: string): Promise<{ id: string; price: number }[]> {
  const { products } = await shop.data<{ products: { nodes: { id: string; price: number }[] } }>(
    'query ($text: String) { products(search: $text) { nodes { id price } } }',
    { text },
  );
  return products.nodes;
}

describe('pannier import', () => {
  it('names the bad rows and fails, as text or as JSON', async () => {
    const file = ['Name,Cost', 'Quoit,4', 'Skittle,"1,299"'];
    const refused = await importLines(file, '--map', 'Cost=price');
    expect(refused).toMatchObject({ code: 1, stdout: '' });
    expect(refused.stderr).toMatch(/Row 3, column "Cost": .*--decimal.*--skip-invalid/s);

    const failed = await importLines(file, '--json');
    expect(failed.code).toBe(1);
    expect(JSON.parse(failed.stdout)).toEqual({
      outcome: 'failed',
      error: expect.stringMatching(/"Cost".*--map/s),
    });
    expect(await search('Quoit')).toEqual([]);
  });

  it('rehearses with --dry-run', async () => {
    const file = ['title,price', 'Quoit,"1,299"', 'Skittle,cheap'];
    const flags = ['--dry-run', '--skip-invalid', '--decimal', 'point', '--json'];
    const { code, stdout, stderr } = await importLines(file, ...flags);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(JSON.parse(stdout)).toMatchObject({ outcome: 'checked', created: 1, invalidRows: 1 });
    expect(await search('Quoit')).toEqual([]);
  });

  it('changes a running shop, and keeps its open carts working', async () => {
    const first = await importLines([HEADER, 'zither,Zither,shopify,1,continue,10']);
    expect(first.stdout).toContain('Imported 1 product with 1 SKU from a Shopify export.');
    const [zither] = await search('Zither');
    const { createCart } = await shop.data<{ createCart: { id: string } }>(
      'mutation { createCart { id } }',
    );
    const cartId = `cartId: "${createCart.id}"`;
    await shop.data(
      `mutation { addProductToCart(${cartId}, productId: "${zither?.id}", quantity: 3) { id } }`,
    );
    const query = `{ cart(id: "${createCart.id}") { items { product { title } } } }`;
    await shop.data(query);

    await importLines([HEADER, 'zither,Alpine zither,shopify,2,continue,10']);
    await eventually(async () => {
      expect(await shop.data(query)).toEqual({
        cart: { items: [{ product: { title: 'Alpine zither' } }] },
      });
    });
    const { checkout } = await shop.data(`mutation {
      checkout(input: { ${cartId}, userName: "Ada", address: "1 Lane" }) {
        price orderLines { product { skus { stock available } } }
      }
    }`);
    expect(checkout).toEqual({
      price: 30,
      orderLines: [{ product: { skus: [{ stock: -1, available: true }] } }],
    });
  });

  it('says what an update by code did, and that it adds nothing', async () => {
    await importLines(['Name,Price,SKU,Category', 'Hoop,4,HOOP,Lawn']);
    const file = ['SKU,Name,Price,Category', 'HOOP,Ring,5,Yard', 'PEG,Peg,1,Yard'];
    expect((await importLines(file, '--update')).stderr).toMatch(/"PEG".*adds no product/s);
    expect((await importLines(file, '--update', '--skip-invalid')).stdout).toMatch(
      /Updated the prices or stock of 1 SKU in 1 product.*not imported: "Name", "Category"/s,
    );
    await eventually(async () => expect(await search('Hoop')).toMatchObject([{ price: 5 }]));
  });

  it("hides the demo's products with --replace", async () => {
    const query = `{ product(id: "${DEMO_PRODUCT_IDS[0]}") { id } products { nodes { title } } }`;
    await shop.data(query);
    const { stdout } = await importLines(['title,price', 'Quoit,4'], '--replace');
    expect(stdout).toMatch(/\d+ other products hidden by --replace/);
    await eventually(async () => {
      const { data } = await shop.query(query);
      expect(data).toEqual({ product: null, products: { nodes: [{ title: 'Quoit' }] } });
    });
    const { cart } = await shop.data('{ cart(id: 1) { items { product { title price } } } }');
    expect(cart.items).toEqual(Array(3).fill({ product: null }));
  });
});

describe('pannier export', () => {
  it('carries the catalog to a shop that is not running', async () => {
    await runPannier(['export', 'shop.csv'], { env: shop.env, cwd: folder });
    // PostgreSQL's own account must reach it, so it is not inside the test's private folder.
    const dataFolder = `${folder}-data`;
    const stopped = { env: { PANNIER_DATA_DIR: dataFolder, PANNIER_DEMO: '0' }, cwd: folder };
    try {
      expect(await runPannier(['import', 'shop.csv'], stopped)).toMatchObject({ code: 0 });
      const { stdout, stderr } = await runPannier(['export'], stopped);
      expect(stdout).toBe(await readFile(join(folder, 'shop.csv'), 'utf8'));
      expect(stderr).toMatch(/Exported \d\d products/);
    } finally {
      await rm(dataFolder, { recursive: true, force: true });
    }
  });
});
